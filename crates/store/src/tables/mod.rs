//! A file for each table, with the [`crate::Store`] methods that use it.

mod account_history;
mod account_news;
mod account_updates;
mod accounts;
mod admission;
pub(crate) mod alerts;
pub mod assessments;
mod baselines;
mod block_counts;
mod deliveries;
mod destinations;
mod effects;
mod erasure;
mod events;
mod evidence;
mod first_visits;
mod group_commit;
mod guesses;
pub mod keys;
mod operators;
pub mod outcomes;
mod packing;
pub mod policies;
mod proofs;
mod reviews;
mod samples;
mod sessions;
mod sightings;
pub mod sites;
mod tabs;
mod tokens;
mod visits;

pub use block_counts::BlockCount;
pub use group_commit::GroupCommit;
pub use tabs::TabTie;
