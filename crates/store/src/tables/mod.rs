//! A file for each table, with the [`crate::Store`] methods that use it.

mod assessments;
mod effects;
mod group_commit;
mod keys;
mod outcomes;
mod policies;
mod proofs;
mod sightings;
mod sites;
mod tokens;
mod visits;

pub use group_commit::GroupCommit;
