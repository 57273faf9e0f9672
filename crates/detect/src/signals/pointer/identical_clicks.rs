//! Scripts that hold the button for a fixed time.

use crate::Family;
use crate::signals::{Nature, Signal};
use crate::stats::{deviation, mean, ramp};
use crate::visit::Visit;

pub const SIGNAL: Signal = Signal {
    code: "pointer_identical_clicks",
    family: Family::Pointer,
    message: "Every click was held equally long.",
    nature: Nature::Ambiguous,
    weight: 1.0,
    measure,
};

/// Trackpad drivers and coarse clocks make equal holds too.
fn measure(visit: &Visit<'_>) -> Option<f32> {
    let holds_ms: Vec<f32> = visit
        .mouse_presses()
        .filter_map(|click| click.hold_ms)
        .map(f32::from)
        .collect();
    if holds_ms.len() < 4 || mean(&holds_ms)? <= 5.0 {
        return None;
    }
    Some(ramp(deviation(&holds_ms)?, 3.0, 1.0))
}
