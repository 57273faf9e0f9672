//! What the outside is shown of a record.

pub mod evidence;
pub mod reply;

use jiff::Timestamp;

/// In UTC, to the millisecond.
pub fn rfc3339(unix_ms: u64) -> String {
    let time = Timestamp::from_millisecond(i64::try_from(unix_ms).unwrap_or(i64::MAX));
    format!("{:.3}", time.unwrap_or(Timestamp::MAX))
}
