//! Scripts that were finished before the account was made.

use crate::account::Component;
use crate::account::activity::Activity;
use crate::account::signals::{Nature, Signal};
use crate::stats::{flag, ramp};

pub const SIGNAL: Signal = Signal {
    code: "api_no_errors",
    part: Component::Api,
    message: "A new account made many calls and never a mistake.",
    nature: Nature::Ambiguous,
    weight: 0.25,
    measure,
};

/// A good client library makes none either.
fn measure(activity: &Activity<'_>) -> Option<f32> {
    let known = (activity.early_calls().iter()).filter(|it| it.what.status.is_some());
    Some(flag(activity.summary.failures == 0) * ramp(known.count() as f32, 50.0, 75.0))
}
