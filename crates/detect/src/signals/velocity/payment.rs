//! One card behind many accounts.

use super::beyond_a_household;
use super::strongest_link;
use crate::Family;
use crate::facts::LinkKind;
use crate::signals::{Nature, Signal};
use crate::visit::Visit;

pub const SIGNAL: Signal = Signal {
    code: "linked_payment",
    family: Family::Velocity,
    message: "Several other accounts share this payment key.",
    nature: Nature::Telling,
    weight: 5.0,
    measure,
};

/// A large family shows as different devices on one network.
fn measure(visit: &Visit<'_>) -> Option<f32> {
    strongest_link(visit, LinkKind::Payment, |card| {
        let at_home = card.majority(|other| other.same_subnet && !other.same_traits);
        let is_family = at_home > 0 && card.others.len() < LARGEST_FAMILY;
        beyond_a_household(card.others.len()) * if is_family { 0.2 } else { 1.0 }
    })
}

const LARGEST_FAMILY: usize = 8;
