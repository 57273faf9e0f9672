//! A file for each table, with the [`crate::Store`] methods that use it.

mod admission;
pub(crate) mod alerts;
pub mod assessments;
mod block_counts;
mod deliveries;
mod effects;
mod group_commit;
pub mod keys;
pub mod outcomes;
mod packing;
pub mod policies;
mod proofs;
mod sightings;
pub mod sites;
mod tokens;
mod visits;

pub use block_counts::BlockCount;
pub use group_commit::GroupCommit;
