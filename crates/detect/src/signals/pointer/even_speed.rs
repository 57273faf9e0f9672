//! Scripts that move the pointer in equal steps.

use kinesic_wire::record::Measure;

use crate::Family;
use crate::signals::{Nature, Signal};
use crate::stats::{ramp, share};
use crate::visit::Visit;

pub const SIGNAL: Signal = Signal {
    code: "pointer_even_speed",
    family: Family::Pointer,
    message: "The pointer moved at a constant speed.",
    nature: Nature::Telling,
    weight: 2.0,
    measure,
};

/// An arm has mass: it must speed up and slow down.
fn measure(visit: &Visit<'_>) -> Option<f32> {
    let shapes = visit.mouse_strokes().filter_map(|stroke| stroke.shape);
    let even = shapes.map(|shape| shape.value(Measure::SpeedVariation) < 0.2);
    Some(ramp(share(3, even)?, 0.5, 1.0))
}
