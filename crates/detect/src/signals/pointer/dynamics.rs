//! The fitted model of movement.

use crate::Family;
use crate::dynamics::Modality;
use crate::signals::{Nature, Signal};
use crate::visit::Visit;

pub const SIGNAL: Signal = Signal {
    code: "pointer_dynamics",
    family: Family::Pointer,
    message: "The pointer moved unlike a hand.",
    nature: Nature::Fitted(Modality::Pointer),
    weight: 1.0,
    measure,
};

fn measure(visit: &Visit<'_>) -> Option<f32> {
    Some(visit.reading(Modality::Pointer)?.evidence())
}
