//! Scripts that came for one thing.

use crate::account::Component;
use crate::account::activity::Activity;
use crate::account::signals::{Nature, Signal};
use crate::stats::{flag, ramp};

pub const SIGNAL: Signal = Signal {
    code: "api_one_endpoint",
    part: Component::Api,
    message: "A new account called one endpoint and no other.",
    nature: Nature::Ambiguous,
    weight: 0.4,
    measure,
};

/// Many products have only one endpoint that matters.
fn measure(activity: &Activity<'_>) -> Option<f32> {
    let calls = activity.early_calls();
    let endpoint = calls.first()?.what.endpoint?;
    let only = (activity.summary.calls.all().iter()).all(|it| it.what.endpoint == Some(endpoint));
    Some(flag(only) * ramp(calls.len() as f32, 40.0, 60.0))
}
