//! The fitted model of typing.

use crate::Family;
use crate::dynamics::Part;
use crate::signals::{Nature, Signal};
use crate::visit::Visit;

pub const SIGNAL: Signal = Signal {
    code: "typing_dynamics",
    family: Family::Typing,
    message: "The keys were timed unlike a person's.",
    nature: Nature::Fitted(Part::Typing),
    weight: 1.0,
    measure,
};

fn measure(visit: &Visit<'_>) -> Option<f32> {
    Some(visit.reading(Part::Typing)?.evidence())
}
