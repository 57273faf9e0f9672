//! Scripts that move the pointer along a ruler.

use kinesic_wire::record::Measure;

use crate::Family;
use crate::signals::{Nature, Signal};
use crate::stats::{ramp, share};
use crate::visit::Visit;

pub const SIGNAL: Signal = Signal {
    code: "pointer_straight",
    family: Family::Pointer,
    message: "Every long pointer movement was a straight line.",
    nature: Nature::Telling,
    weight: 3.0,
    measure,
};

/// A third of people keep their curvature under 1.1, so that is no test. None stays within a pixel
/// and a half of the line on one long stroke after another.
fn measure(visit: &Visit<'_>) -> Option<f32> {
    let long = visit
        .mouse_strokes()
        .filter(|stroke| stroke.length_px >= 120);
    let bows_px = long
        .filter_map(|stroke| Some(stroke.shape?.value(Measure::Bow) * f32::from(stroke.length_px)));
    Some(ramp(
        share(2, bows_px.map(|bow_px| bow_px < 1.5))?,
        0.6,
        1.0,
    ))
}
