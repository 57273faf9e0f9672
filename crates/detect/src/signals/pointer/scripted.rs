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

/// One such stroke among real ones may be a page's own doing. Real ones excuse no more than that.
fn measure(visit: &Visit<'_>) -> Option<f32> {
    let shaped = visit.strokes.iter().filter(|stroke| stroke.shape.is_some());
    let scripted = shaped.map(|stroke| stroke.untrusted);
    let count = scripted.clone().filter(|untrusted| *untrusted).count();
    Some(ramp(share(1, scripted)?, 0.5, 1.0).max(ramp(count as f32, 1.0, 3.0)))
}
