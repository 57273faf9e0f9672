//! One postal address, or another key of the site's own, behind many accounts.

use super::beyond_a_household;
use super::strongest_link;
use crate::Family;
use crate::facts::LinkKind;
use crate::signals::{Nature, Signal};
use crate::visit::{Visit, distinct};

pub const SIGNAL: Signal = Signal {
    code: "linked_address",
    family: Family::Velocity,
    message: "Several other accounts on the same kind of device share this address key.",
    nature: Nature::Telling,
    weight: 4.5,
    measure,
};

/// A hall of residence has many devices, and a stranger who types an address has another.
fn measure(visit: &Visit<'_>) -> Option<f32> {
    strongest_link(visit, LinkKind::Address, |address| {
        let alike = address.majority(|other| other.same_traits);
        let roaming = address.majority(|other| other.same_traits && !other.same_subnet);
        // On a network or two it may be an office, where `device_repeats` already speaks.
        let networks = distinct(address.others.iter().filter_map(|other| other.marks.asn));
        let scattered = if matches!(networks, 1 | 2) {
            0
        } else {
            roaming
        };
        beyond_a_household(scattered).max(0.1 * beyond_a_household(alike))
    })
}
