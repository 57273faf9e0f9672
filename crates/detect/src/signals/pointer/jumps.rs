//! Pointers that arrive without travelling.

use crate::Family;
use crate::signals::{Nature, Signal};
use crate::stats::{ramp, share};
use crate::visit::Visit;

pub const SIGNAL: Signal = Signal {
    code: "pointer_jumps",
    family: Family::Pointer,
    message: "The pointer jumped to its targets with no movement between.",
    nature: Nature::Ambiguous,
    weight: 1.0,
    measure,
};

/// Eye trackers, voice control and remote desktops jump too.
fn measure(visit: &Visit<'_>) -> Option<f32> {
    let steps_px = visit.mouse_presses().filter_map(|click| click.last_step_px);
    Some(ramp(
        share(2, steps_px.map(|step_px| step_px >= 30))?,
        0.5,
        1.0,
    ))
}
