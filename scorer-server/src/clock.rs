//! The wall clock, which the other crates are told and never read.

use std::time::{SystemTime, UNIX_EPOCH};

use jiff::Timestamp;

pub fn now_unix_ms() -> u64 {
    let elapsed = SystemTime::now().duration_since(UNIX_EPOCH);
    u64::try_from(elapsed.unwrap_or_default().as_millis()).unwrap_or(u64::MAX)
}

pub fn rfc3339(unix_ms: u64) -> String {
    let time = Timestamp::from_millisecond(i64::try_from(unix_ms).unwrap_or(i64::MAX));
    format!("{:.3}", time.unwrap_or(Timestamp::MAX))
}
