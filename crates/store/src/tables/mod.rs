//! A file for each table, with the [`crate::Store`] methods that use it.

pub(crate) mod alerts;
mod assessments;
mod block_counts;
mod deliveries;
mod effects;
mod group_commit;
mod keys;
mod outcomes;
mod packing;
mod policies;
mod proofs;
mod sightings;
mod sites;
mod tokens;
mod visits;

pub use block_counts::BlockCount;
pub use group_commit::GroupCommit;
