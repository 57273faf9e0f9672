//! Scripts that count their free calls, and then move to the next account.

use crate::account::Component;
use crate::account::MINUTE_MS;
use crate::account::activity::{Activity, REST_MS, runs};
use crate::account::signals::{Nature, Signal};

pub const SIGNAL: Signal = Signal {
    code: "api_quota_stop",
    part: Component::Api,
    message: "The account used exactly its free quota, and stopped.",
    nature: Nature::Telling,
    weight: 0.8,
    measure,
};

/// Until it has been quiet for this long, an account may only be passing the figure.
pub const QUIET_MS: u64 = 10 * MINUTE_MS;

const USUAL_QUOTAS: [u64; 9] = [50, 100, 200, 250, 500, 1000, 2000, 5000, 10_000];

/// A customer finds the quota by running into it, or comes back to look at the prices. Where the
/// site names no quota, a round number in one sitting is a hint and no more.
fn measure(activity: &Activity<'_>) -> Option<f32> {
    let (summary, calls) = (activity.summary, activity.early_calls());
    let last =
        (calls.last()).filter(|it| it.unix_ms == summary.last_unix_ms && !it.what.failed())?;
    if activity.now_unix_ms.saturating_sub(last.unix_ms) < QUIET_MS {
        return None;
    }
    match activity.settings.free_quota {
        Some(quota) => (summary.successes == u64::from(quota)).then_some(1.0),
        None => (USUAL_QUOTAS.contains(&summary.successes)
            && summary.failures == 0
            && runs(calls, REST_MS).count() == 1)
            .then_some(0.1),
    }
}
