//! Where a site's alerts go, and how their sending went.

mod delivery;
mod destination;

pub use delivery::{
    Attempt, Delivery, DeliveryStatus, Ending, OutboxDepth, Parcel, SentAlert, Windows,
};
pub use destination::{Channel, Destination, MAX_DESTINATIONS, NewDestination, Target};

use crate::Result;

/// Sorts by time, so that rows are both listed and cleaned up by their key.
pub(crate) fn new_id(prefix: &str, time_unix_ms: u64) -> Result<String> {
    let random = getrandom::u64().map_err(|cause| std::io::Error::other(cause.to_string()))?;
    Ok(format!("{}{random:016x}", first_id(prefix, time_unix_ms)))
}

/// Below every id of that time, and above every earlier one.
pub(crate) fn first_id(prefix: &str, time_unix_ms: u64) -> String {
    format!("{prefix}_{time_unix_ms:012x}")
}
