//! Automation aims at the middle of an element.

use crate::Family;
use crate::signals::{Nature, Signal};
use crate::stats::{ramp, share};
use crate::visit::{Visit, is_centred};

pub const SIGNAL: Signal = Signal {
    code: "pointer_centred_clicks",
    family: Family::Pointer,
    message: "Clicks landed on the exact centre of their targets.",
    nature: Nature::Ambiguous,
    weight: 1.5,
    measure,
};

/// So do screen readers, voice control and switch access.
fn measure(visit: &Visit<'_>) -> Option<f32> {
    let presses = visit.mouse_presses().chain(visit.taps());
    Some(ramp(share(1, presses.filter_map(is_centred))?, 0.4, 1.0))
}
