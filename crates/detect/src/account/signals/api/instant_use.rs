//! Scripts that sign up, take a key and use it in one breath.

use crate::account::Component;
use crate::account::activity::Activity;
use crate::account::signals::{Nature, Signal};
use crate::stats::ramp;

pub const SIGNAL: Signal = Signal {
    code: "api_instant_use",
    part: Component::Api,
    message: "The API was called within seconds of signup.",
    nature: Nature::Inhuman,
    weight: 0.8,
    measure,
};

/// A quick developer needs half a minute to copy a key into a terminal.
fn measure(activity: &Activity<'_>) -> Option<f32> {
    let first = activity.summary.calls.all().first()?;
    let call = activity.early_calls().first().filter(|it| *it == first)?;
    let waited_ms = activity.since_signup_ms(call.unix_ms)?;
    Some(ramp(waited_ms as f32, 25_000.0, 10_000.0))
}
