//! Movement made with `dispatchEvent`.

use crate::Family;
use crate::signals::{Nature, Signal};
use crate::stats::{ramp, share};
use crate::visit::Visit;

pub const SIGNAL: Signal = Signal {
    code: "pointer_scripted",
    family: Family::Pointer,
    message: "The pointer's movements were made by a script in the page.",
    nature: Nature::Telling,
    weight: 6.0,
    measure,
};

fn measure(visit: &Visit<'_>) -> Option<f32> {
    let shaped = visit.strokes.iter().filter(|stroke| stroke.shape.is_some());
    Some(ramp(
        share(1, shaped.map(|stroke| stroke.untrusted))?,
        0.5,
        1.0,
    ))
}
