//! Touch, or a phone, claimed by a device with no touch screen.

use kinesic_wire::record::Device;

use crate::Family;
use crate::signals::{Nature, Signal};
use crate::stats::flag;
use crate::visit::Visit;

pub const SIGNAL: Signal = Signal {
    code: "browser_touch_mismatch",
    family: Family::Browser,
    message: "The visit claims touch on a device that has none.",
    nature: Nature::Ambiguous,
    weight: 1.0,
    measure,
};

/// Browsers that resist fingerprinting hide their touch screens.
fn measure(visit: &Visit<'_>) -> Option<f32> {
    let environment = visit.environment?;
    let phone = environment
        .user_agent
        .as_deref()
        .is_some_and(|agent| agent.contains("Mobile"));
    let touched = visit
        .clicks
        .iter()
        .any(|click| click.device == Device::Touch);
    Some(flag(
        environment.max_touch_points? == 0 && (phone || touched),
    ))
}
