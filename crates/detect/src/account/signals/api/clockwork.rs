//! Scripts that sleep a fixed time between calls.

use crate::account::Component;
use crate::account::SECOND_MS;
use crate::account::activity::{Activity, gaps_ms, median_gap_ms, runs, span_ms};
use crate::account::signals::{Nature, Signal};
use crate::stats::{ramp, share};

pub const SIGNAL: Signal = Signal {
    code: "api_clockwork",
    part: Component::Api,
    message: "A new account's calls came at fixed intervals.",
    nature: Nature::Telling,
    weight: 0.8,
    measure,
};

const TOLERANCE: f32 = 0.12;
/// A little under the minute at which schedulers start.
const SCHEDULE_MS: f32 = 55_000.0;
const SHORT_LOOP_MS: u64 = 30 * SECOND_MS;

/// A developer's loop is steady too, but it ends. And a schedule is expected of whoever first
/// tried the API by hand, or may have been a customer for years before the first event.
fn measure(activity: &Activity<'_>) -> Option<f32> {
    let calls = activity.early_calls();
    let period_ms = median_gap_ms(calls).filter(|it| *it > 0.0)?;
    let run = runs(calls, (5.0 * period_ms) as u64).max_by_key(|run| run.len())?;
    let explored = || (run.first()).is_some_and(|it| activity.explored_before(it.unix_ms));
    let is_job = period_ms >= SCHEDULE_MS;
    if 2 * run.len() < calls.len()
        || (is_job && activity.summary.signup_unix_ms().is_none())
        || ((is_job || span_ms(run) < SHORT_LOOP_MS) && explored())
    {
        return None;
    }
    let on_beat = |gap_ms: f32| (gap_ms / period_ms - 1.0).abs() <= TOLERANCE;
    let steady = share(1, gaps_ms(run).into_iter().map(on_beat))?;
    Some(ramp(steady, 0.7, 0.8) * ramp(run.len() as f32, 20.0, 30.0))
}
