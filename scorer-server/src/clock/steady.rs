//! A time that follows the wall clock but never jumps, for all that is deleted by age.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::{Duration, Instant};

use kinesic_store::{Result, Store};
use tokio::time::sleep;

use super::{STEADY_UNIX_MS, is_far_behind, now_unix_ms, rfc3339, wall_unix_ms};

/// How many times faster than the monotonic clock it may run. Time spent stopped looks like a step
/// forward, so it must be able to catch up.
const MAX_PACE: u64 = 4;
const TICK: Duration = Duration::from_millis(100);
const SAVE_EVERY: Duration = Duration::from_secs(10);

pub struct Steady(AtomicU64);

impl Steady {
    /// Goes on from where the database's last scorer left off.
    pub async fn load(store: &Store, trust_clock: bool) -> Result<Self> {
        let saved = store.steady_time().await?.filter(|_| !trust_clock);
        let unix_ms = saved.unwrap_or_else(wall_unix_ms);
        if saved.is_none() {
            store.save_steady_time(unix_ms).await?;
        }
        let steady = Self(AtomicU64::new(0));
        steady.set(unix_ms);
        Ok(steady)
    }

    /// Never later than [`now_unix_ms`].
    pub fn unix_ms(&self) -> u64 {
        self.get().min(now_unix_ms())
    }

    fn get(&self) -> u64 {
        self.0.load(Ordering::Relaxed)
    }

    fn set(&self, unix_ms: u64) {
        self.0.store(unix_ms, Ordering::Relaxed);
        STEADY_UNIX_MS.store(unix_ms, Ordering::Relaxed);
    }
}

pub async fn follow(steady: Arc<Steady>, store: Arc<Store>) {
    tokio::join!(tick(&steady), save(&steady, &store));
}

async fn tick(steady: &Steady) {
    let (started, mut counted_ms, mut was_apart) = (Instant::now(), 0, false);
    loop {
        let running_ms = u64::try_from(started.elapsed().as_millis()).unwrap_or(u64::MAX);
        let wall = wall_unix_ms();
        let time = advance(steady.get(), running_ms.saturating_sub(counted_ms), wall);
        steady.set(time);
        let is_apart = is_far_behind(wall, time) || is_far_behind(time, wall);
        if is_apart && !was_apart {
            tracing::warn!(
                clock = rfc3339(wall),
                steady = rfc3339(time),
                "the clock was stepped, or the scorer was stopped for long; if the clock is right, \
                 one start with --trust-clock makes dates and retention follow it at once"
            );
        }
        (counted_ms, was_apart) = (running_ms, is_apart);
        sleep(TICK).await;
    }
}

async fn save(steady: &Steady, store: &Store) {
    loop {
        sleep(SAVE_EVERY).await;
        if let Err(cause) = store.save_steady_time(steady.get()).await {
            tracing::error!(%cause, "cannot save the time");
        }
    }
}

/// It waits for a wall clock that is a little behind, and stands in for one that is far behind.
fn advance(steady_unix_ms: u64, elapsed_ms: u64, wall_unix_ms: u64) -> u64 {
    if is_far_behind(wall_unix_ms, steady_unix_ms) {
        return steady_unix_ms.saturating_add(elapsed_ms);
    }
    let latest = steady_unix_ms.saturating_add(elapsed_ms.saturating_mul(MAX_PACE));
    wall_unix_ms.clamp(steady_unix_ms, latest)
}

#[cfg(test)]
mod tests {
    use super::*;

    const START: u64 = 1_800_000_000_000;
    const HOUR_MS: u64 = 3_600_000;

    /// How many hours it has moved, `hours` after the wall clock was stepped.
    fn moved(step_hours: i64, hours: u64) -> u64 {
        let stepped = START.saturating_add_signed(step_hours * 3_600_000);
        let walls = (1..=hours).map(|hour| stepped + hour * HOUR_MS);
        (walls.fold(START, |steady, wall| advance(steady, HOUR_MS, wall)) - START) / HOUR_MS
    }

    #[test]
    fn it_catches_up_with_a_step_forward_gradually() {
        assert_eq!(moved(0, 5), 5);
        assert_eq!(moved(90_000, 5), 20);
        assert_eq!(moved(12, 2), 8);
        assert_eq!(moved(12, 10), 22);
    }

    #[test]
    fn it_waits_out_a_small_step_back_and_runs_on_through_a_large_one() {
        assert_eq!(moved(-3, 2), 0);
        assert_eq!(moved(-3, 10), 7);
        assert_eq!(moved(-90_000, 10), 10);
    }
}
