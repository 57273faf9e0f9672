//! Every rule of the product, as functions from state and input to a record and its effects.
//!
//! It is pure: callers bring the time, random bytes and what they have read, and the store commits
//! the effects. [`assess()`] makes an [`AssessmentRecord`]. [`view`], [`trial`], [`outcome`] and
//! [`review`] read one.

pub mod account;
pub mod alert;
mod assess;
pub mod baseline;
pub mod campaign;
mod hasher;
mod named;
pub mod offline;
mod origin;
pub mod outcome;
pub mod record;
pub mod request;
pub mod review;
pub mod tab;
pub mod token;
pub mod trial;
pub mod velocity;
pub mod view;

pub use assess::{
    Context, Effects, Gathered, Score, ShadowScore, SpentProof, Tallied, Visit, assess,
};
pub use hasher::{Hasher, SiteHasher};
pub use named::Named;
pub use origin::Origin;
pub use record::AssessmentRecord;
