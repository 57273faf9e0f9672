//! A code that one device redeems again and again.

use super::beyond_a_household;
use super::strongest_link;
use crate::Family;
use crate::facts::LinkKind;
use crate::signals::{Nature, Signal};
use crate::visit::Visit;

pub const SIGNAL: Signal = Signal {
    code: "linked_promo",
    family: Family::Velocity,
    message: "Most accounts with this promo key came from the same kind of device.",
    nature: Nature::Ambiguous,
    weight: 1.0,
    measure,
};

fn measure(visit: &Visit<'_>) -> Option<f32> {
    strongest_link(visit, LinkKind::Promo, |code| {
        beyond_a_household(code.majority(|other| other.same_traits))
    })
}
