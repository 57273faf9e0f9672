//! Something that a site wants to hear of, where it goes, and how its sending went.

mod cause;
mod delivery;
mod destination;
mod kind;

use kinesic_wire::SiteId;

pub use cause::{AlertCause, Shadowed};
pub use delivery::{
    Attempt, Delivery, DeliveryStatus, Ending, OutboxDepth, Parcel, SentAlert, Windows,
};
pub use destination::{Channel, Destination, MAX_DESTINATIONS, NewDestination, Target};
pub use kind::AlertKind;

use crate::Result;

/// Queue it in the transaction that stores its cause: through `Effects`, or with
/// `alerts::queue`. If nothing else is stored, [`crate::Store::raise_alert`] will do.
#[derive(Debug, Clone, PartialEq)]
pub struct Alert {
    pub site: SiteId,
    pub time_unix_ms: u64,
    pub cause: AlertCause,
}

/// Sorts by time, so that rows are both listed and cleaned up by their key.
pub(crate) fn new_id(prefix: &str, time_unix_ms: u64) -> Result<String> {
    let random = getrandom::u64().map_err(|cause| std::io::Error::other(cause.to_string()))?;
    Ok(format!("{}{random:016x}", first_id(prefix, time_unix_ms)))
}

/// Below every id of that time, and above every earlier one.
pub(crate) fn first_id(prefix: &str, time_unix_ms: u64) -> String {
    format!("{prefix}_{time_unix_ms:012x}")
}
