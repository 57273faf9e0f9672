//! What a site wants to hear of.

mod cause;
mod kind;
pub mod spike;

use kinesic_wire::SiteId;

pub use cause::AlertCause;
pub use kind::AlertKind;

/// It is queued in the transaction that stores its cause.
#[derive(Debug, Clone, PartialEq)]
pub struct Alert {
    pub site: SiteId,
    pub time_unix_ms: u64,
    pub cause: AlertCause,
}
