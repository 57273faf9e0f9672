//! Recordings that are played again, shifted, scaled or jittered.

use crate::Family;
use crate::signals::{Nature, Signal};
use crate::visit::Visit;

pub const SIGNAL: Signal = Signal {
    code: "behaviour_copied",
    family: Family::Integrity,
    message: "The visit's behaviour is a near copy of an earlier visit's.",
    nature: Nature::Telling,
    weight: 7.0,
    measure,
};

fn measure(visit: &Visit<'_>) -> Option<f32> {
    (visit.facts.near_copies > 0).then_some(1.0)
}
