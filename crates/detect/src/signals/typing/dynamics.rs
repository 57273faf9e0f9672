//! The fitted model of typing.

use crate::Family;
use crate::dynamics::Modality;
use crate::signals::{Nature, Signal};
use crate::visit::Visit;

pub const SIGNAL: Signal = Signal {
    code: "typing_dynamics",
    family: Family::Typing,
    message: "The keys were timed unlike a person's.",
    nature: Nature::Fitted(Modality::Typing),
    weight: 1.0,
    measure,
};

fn measure(visit: &Visit<'_>) -> Option<f32> {
    Some(visit.reading(Modality::Typing)?.evidence())
}
