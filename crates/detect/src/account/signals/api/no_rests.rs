//! Scripts that sleep a random time between calls, and never longer.

use crate::account::Component;
use crate::account::activity::{Activity, gaps_ms};
use crate::account::signals::{Nature, Signal};
use crate::stats::{mean, ramp, variation};

pub const SIGNAL: Signal = Signal {
    code: "api_no_rests",
    part: Component::Api,
    message: "From its first call, a new account called without a rest.",
    nature: Nature::Ambiguous,
    weight: 0.6,
    measure,
};

const BUSY_MS: f32 = 90_000.0;

/// Live traffic never rests either, but somebody built it first, in fits and starts. An account
/// with no known signup may have done that long ago.
fn measure(activity: &Activity<'_>) -> Option<f32> {
    let calls = activity.early_calls();
    activity.summary.signup_unix_ms()?;
    if calls.first() != activity.summary.calls.all().first() || activity.backed_off {
        return None;
    }
    let gaps = gaps_ms(calls);
    let unevenness = variation(&gaps).filter(|_| mean(&gaps) < Some(BUSY_MS))?;
    // Independent arrivals vary by 1, and a person's far more.
    let strength = 0.85 * ramp(unevenness, 1.5, 1.3) + 0.15 * ramp(unevenness, 0.7, 0.5);
    Some(strength * ramp(calls.len() as f32, 50.0, 75.0))
}
