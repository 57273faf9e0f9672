//! Scripts that take all that the rate limit gives.

use crate::account::Component;
use crate::account::activity::{Activity, REST_MS, gap_ms, gaps_ms, median_gap_ms, runs, span_ms};
use crate::account::signals::{Nature, Signal};
use crate::account::step::{Call, Timed};
use crate::account::{MINUTE_MS, RateLimit, SECOND_MS};
use crate::stats::{flag, share, variation};

pub const SIGNAL: Signal = Signal {
    code: "api_rate_limit_riding",
    part: Component::Api,
    message: "Calls were kept up at the rate limit.",
    nature: Nature::Telling,
    weight: 0.8,
    measure,
};

/// An established account's backfill meets the limit too. It counts only if it will not slow down.
fn measure(activity: &Activity<'_>) -> Option<f32> {
    let early = activity.early_calls();
    let hammers = |calls| ignores_refusals(calls) && 2 * refusals(calls).len() > calls.len();
    let rides = |calls| ignores_refusals(calls) || (!activity.backed_off && refills(calls));
    let limit = activity.settings.rate_limit;
    Some(flag(
        limit.is_some_and(|limit| keeps_to(limit, early))
            || runs(early, REST_MS).any(rides)
            || runs(&activity.calls, REST_MS).any(hammers),
    ))
}

/// The refusals after which the caller went on at its usual pace.
fn refusals(calls: &[Timed<Call>]) -> Vec<Timed<Call>> {
    if !calls.iter().any(|call| call.what.was_throttled()) {
        return Vec::new();
    }
    let usual_ms = median_gap_ms(calls).unwrap_or(0.0);
    let pairs = calls.iter().zip(calls.iter().skip(1));
    pairs
        .filter(|(call, next)| {
            call.what.was_throttled() && gap_ms(call, next) as f32 <= 2.0 * usual_ms
        })
        .map(|(call, _)| *call)
        .collect()
}

/// One burst in parallel is refused many times before it can know, so it takes several, or time.
fn ignores_refusals(calls: &[Timed<Call>]) -> bool {
    let refusals = refusals(calls);
    let spells = calls.chunk_by(|a, b| a.what.was_throttled() == b.what.was_throttled());
    (refusals.len() >= 6 && spells.count() >= 10 && calls.len() >= 40)
        || (refusals.len() >= 15 && span_ms(&refusals) >= 10 * SECOND_MS)
}

/// Bursts of one size on one beat, as the limit's window opens.
fn refills(calls: &[Timed<Call>]) -> bool {
    let pause_ms = (5.0 * median_gap_ms(calls).unwrap_or(0.0)) as u64;
    let bursts: Vec<_> = runs(calls, pause_ms.max(SECOND_MS)).collect();
    // The ends of the window may cut the outer two short.
    let [_, whole @ .., _] = bursts.as_slice() else {
        return false;
    };
    let sizes: Vec<_> = whole.iter().map(|burst| burst.len() as f32).collect();
    let starts = bursts.iter().skip(1).filter_map(|it| it.first().copied());
    let is_even = |values: &[f32]| variation(values).is_some_and(|it| it < 0.05);
    let busy_ms: u64 = bursts.iter().map(|burst| span_ms(burst)).sum();
    calls.len() >= 60
        && 2 * busy_ms < span_ms(calls)
        && span_ms(calls) >= MINUTE_MS
        && sizes.iter().all(|size| *size >= 5.0)
        && is_even(&sizes)
        && is_even(&gaps_ms(&starts.collect::<Vec<_>>()))
}

/// Every so many calls took just the time that the limit allows for them.
fn keeps_to(limit: RateLimit, calls: &[Timed<Call>]) -> bool {
    let count = limit.calls.clamp(1, 60);
    let allowed_ms = 1000.0 * limit.seconds as f32 * count as f32 / limit.calls as f32;
    let at_limit = |run| (0.95..=1.15).contains(&(span_ms(run) as f32 / allowed_ms));
    share(30, calls.windows(count as usize + 1).map(at_limit)).is_some_and(|it| it >= 0.9)
}
