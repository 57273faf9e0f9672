//! The debugger's touch screen takes one finger, or is not announced at all.

use super::touched_browser;
use crate::Family;
use crate::signals::{Nature, Signal};
use crate::stats::flag;
use crate::visit::Visit;

pub const SIGNAL: Signal = Signal {
    code: "touch_single_point",
    family: Family::Browser,
    message: "The touch screen cannot tell two fingers apart.",
    nature: Nature::Ambiguous,
    weight: 1.0,
    measure,
};

/// iOS says five, and Android at least two for any screen that can pinch. Some kiosks do take only
/// one, and Firefox hides the number when it resists fingerprinting.
fn measure(visit: &Visit<'_>) -> Option<f32> {
    let (browser, user_agent) = touched_browser(visit)?;
    Some(flag(
        browser.max_touch_points? <= 1 && !user_agent.contains("Firefox/"),
    ))
}
