//! Many accounts from one address.

use crate::Family;
use crate::signals::{Nature, Signal};
use crate::stats::ramp;
use crate::visit::Visit;

pub const SIGNAL: Signal = Signal {
    code: "ip_velocity",
    family: Family::Velocity,
    message: "Unusually many accounts came from this address.",
    nature: Nature::Ambiguous,
    weight: 1.0,
    measure,
};

/// A campus or a carrier puts thousands of people behind one.
fn measure(visit: &Visit<'_>) -> Option<f32> {
    let history = visit.facts.history.as_ref()?;
    let excess = history.excess(history.ip.as_ref()?.tally, |tally| tally.day, 0.002);
    (!visit.facts.network.as_ref()?.is_anonymiser()).then(|| ramp(excess, 4.0, 12.0))
}
