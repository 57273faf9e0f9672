//! One kind of device that is suddenly everywhere.

use crate::Family;
use crate::signals::{Nature, Signal};
use crate::stats::{flag, ramp};
use crate::visit::Visit;
use crate::visit::distinct;

pub const SIGNAL: Signal = Signal {
    code: "device_many_networks",
    family: Family::Velocity,
    message: "This kind of device is suddenly appearing on many networks.",
    nature: Nature::Telling,
    weight: 1.5,
    measure,
};

/// A mention in another country's press looks the same.
fn measure(visit: &Visit<'_>) -> Option<f32> {
    let history = visit.facts.history.as_ref()?;
    let traits = history
        .traits
        .as_ref()
        .filter(|_| history.has_base() && !history.marks.anonymous)?;
    let today = traits.others.iter().take(traits.tally.day as usize);
    let networks = distinct(today.filter_map(|other| other.marks.asn));
    let scattered = networks >= 3 && traits.majority(|other| other.same_subnet) == 0;
    let excess = history.excess(traits.tally, |tally| tally.day, 0.002);
    Some(ramp(excess, 4.0, 8.0) * flag(scattered))
}
