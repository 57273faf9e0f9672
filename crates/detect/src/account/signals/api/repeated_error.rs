//! Scripts that nobody watches, failing in one way again and again.

use crate::account::Component;
use crate::account::activity::{Activity, median_gap_ms};
use crate::account::signals::{Nature, Signal};
use crate::account::step::{Call, Timed};
use crate::stats::ramp;

pub const SIGNAL: Signal = Signal {
    code: "api_repeated_error",
    part: Component::Api,
    message: "The same error came back again and again, and nothing was changed.",
    nature: Nature::Telling,
    weight: 0.8,
    measure,
};

/// Only the latest calls are read, so that mending the fault clears the account.
const LATEST: usize = 50;
const HAMMERING_MS: f32 = 2000.0;

/// An old job whose key has expired fails for ever, but at its own slow pace.
fn measure(activity: &Activity<'_>) -> Option<f32> {
    let hammers = median_gap_ms(&activity.calls)? < HAMMERING_MS;
    let calls = match hammers {
        true => &activity.calls,
        false => activity.early_calls(),
    };
    let mended = (activity.summary.calls.all().iter().rev().take(LATEST / 2))
        .all(|call| !call.what.failed());
    let latest = calls.rchunks(LATEST).next().filter(|_| !mended)?;
    let (status, count) = commonest_error(latest)?;
    // The site's own outage fails everyone alike.
    let blame = if status >= 500 { 0.4 } else { 1.0 };
    let share = count as f32 / latest.len() as f32;
    Some(blame * ramp(count as f32, 20.0, 30.0) * ramp(share, 0.6, 0.7))
}

fn commonest_error(calls: &[Timed<Call>]) -> Option<(u16, usize)> {
    let errors = (calls.iter()).filter(|it| it.what.failed() && !it.what.was_throttled());
    let mut statuses: Vec<_> = errors.filter_map(|it| it.what.status).collect();
    statuses.sort_unstable();
    let same = statuses.chunk_by(u16::eq).max_by_key(|same| same.len())?;
    Some((*same.first()?, same.len()))
}
