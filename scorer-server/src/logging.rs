//! One JSON object per line, on standard error.

use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use tracing::level_filters::LevelFilter;
use tracing_subscriber::filter::Targets;
use tracing_subscriber::prelude::*;

const REPEAT_AFTER: Duration = Duration::from_secs(1);

/// Libraries never log below `warn`: their debug lines can quote requests, secrets included.
pub fn start(level: LevelFilter) {
    let targets = Targets::new()
        .with_default(level.min(LevelFilter::WARN))
        .with_target("kinesic", level);
    let lines = tracing_subscriber::fmt::layer()
        .json()
        .flatten_event(true)
        .with_target(false)
        .log_internal_errors(false)
        .with_writer(std::io::stderr);
    // It fails only if logging has started already.
    let _ = (tracing_subscriber::registry().with(lines).with(targets)).try_init();
}

/// For a line that every request would write during an outage.
pub struct Throttle(Mutex<(Option<Instant>, u64)>);

impl Throttle {
    pub const fn new() -> Self {
        Self(Mutex::new((None, 0)))
    }

    /// If the line is due, how many times it was asked for since it was last written.
    pub fn pass(&self) -> Option<u64> {
        self.pass_at(Instant::now())
    }

    fn pass_at(&self, now: Instant) -> Option<u64> {
        let (written, times) = &mut *self.0.lock().unwrap_or_else(PoisonError::into_inner);
        *times += 1;
        if written.is_some_and(|written| now.duration_since(written) < REPEAT_AFTER) {
            return None;
        }
        *written = Some(now);
        Some(std::mem::take(times))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_repeated_line_is_written_once_a_second_with_its_count() {
        let (throttle, start) = (Throttle::new(), Instant::now());
        let pass = |ms| throttle.pass_at(start + Duration::from_millis(ms));
        let passed = [0, 1, 999, 1000, 1001].map(pass);
        assert_eq!(passed, [Some(1), None, None, Some(3), None]);
    }
}
