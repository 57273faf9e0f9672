//! Scripts that press in the instant that the movement ends.

use crate::Family;
use crate::signals::{Nature, Signal};
use crate::stats::{ramp, share};
use crate::visit::Visit;

pub const SIGNAL: Signal = Signal {
    code: "pointer_hasty_clicks",
    family: Family::Pointer,
    message: "Clicks followed the pointer's arrival with no time to see it.",
    nature: Nature::Ambiguous,
    weight: 1.0,
    measure,
};

/// People click on the move now and then. A remote desktop sends the position with every press.
fn measure(visit: &Visit<'_>) -> Option<f32> {
    let settles_ms = visit.mouse_presses().filter_map(|click| click.settle_ms);
    Some(ramp(
        share(3, settles_ms.map(|settle_ms| settle_ms < 20))?,
        0.6,
        1.0,
    ))
}
