//! Finds visits by different accounts that are more alike than strangers ever are.
//!
//! A site's [`Memory`] looks each [`Arrival`] up among its recent visits. Visits that reuse strokes,
//! or that have one hand or generator behind them, form a [`Campaign`]. The same arrivals in the
//! same order always give the same campaigns, with the same ids.

mod arrival;
mod history;
mod kd_tree;
mod library;
mod memory;
mod peers;
mod reuse;
mod roster;
mod signature;
mod stroke;
mod style;
mod traits;

pub use arrival::{Arrival, Reference, Sample};
pub use memory::{CAMPAIGN_LIFE_MS, LookUp, Memory, VISIT_LIFE_MS};
pub use signature::{Campaign, CampaignId, Signature, Snapshot, Tie, Ties};
