//! One kind of device that keeps coming from one network.

use super::beyond_a_household;
use crate::Family;
use crate::signals::{Nature, Signal};
use crate::visit::Visit;

pub const SIGNAL: Signal = Signal {
    code: "device_repeats",
    family: Family::Velocity,
    message: "Most accounts from this network came from the same kind of device.",
    nature: Nature::Telling,
    weight: 2.0,
    measure,
};

/// A classroom looks the same, so this stops a visit only with evidence of another kind.
fn measure(visit: &Visit<'_>) -> Option<f32> {
    let history = visit.facts.history.as_ref()?;
    let alike = history.subnet.as_ref()?.majority(|other| other.same_traits);
    (!visit.facts.network.as_ref()?.is_anonymiser()).then(|| beyond_a_household(alike))
}
