//! The time, which the other crates are told and never read.

mod steady;

use std::sync::atomic::{AtomicU64, Ordering};
use std::time::{SystemTime, UNIX_EPOCH};

pub use kinesic_engine::view::rfc3339;
pub use steady::{Steady, follow};

/// A wall clock that is behind the steady time by less is followed: it may be a correction, and
/// replicas must agree.
const BELIEVED_BEHIND_MS: u64 = 86_400_000;

/// Of the scorer in this process, or 0.
static STEADY_UNIX_MS: AtomicU64 = AtomicU64::new(0);

/// The wall clock, unless it has been set far back. What was dated by it then would be deleted as
/// old once it was put right.
pub fn now_unix_ms() -> u64 {
    let (wall, steady) = (wall_unix_ms(), STEADY_UNIX_MS.load(Ordering::Relaxed));
    if is_far_behind(wall, steady) {
        steady
    } else {
        wall
    }
}

/// For others to compare with their own clocks.
pub fn wall_unix_ms() -> u64 {
    let elapsed = SystemTime::now().duration_since(UNIX_EPOCH);
    u64::try_from(elapsed.unwrap_or_default().as_millis()).unwrap_or(u64::MAX)
}

fn is_far_behind(unix_ms: u64, other_unix_ms: u64) -> bool {
    other_unix_ms.saturating_sub(unix_ms) > BELIEVED_BEHIND_MS
}
