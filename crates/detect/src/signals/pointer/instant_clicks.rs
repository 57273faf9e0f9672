//! Automation releases the button as it presses it.

use crate::Family;
use crate::signals::{Nature, Signal};
use crate::stats::{ramp, share};
use crate::visit::Visit;

pub const SIGNAL: Signal = Signal {
    code: "pointer_instant_clicks",
    family: Family::Pointer,
    message: "Clicks were released in the instant that they were pressed.",
    nature: Nature::Ambiguous,
    weight: 0.7,
    measure,
};

/// So does a tap on a trackpad.
fn measure(visit: &Visit<'_>) -> Option<f32> {
    let holds_ms = visit
        .mouse_presses()
        .chain(visit.taps())
        .filter_map(|click| click.hold_ms);
    Some(ramp(
        share(1, holds_ms.map(|hold_ms| hold_ms <= 5))?,
        0.5,
        1.0,
    ))
}
