//! Many accounts from neighbouring addresses.

use crate::Family;
use crate::signals::{Nature, Signal};
use crate::stats::ramp;
use crate::visit::Visit;

pub const SIGNAL: Signal = Signal {
    code: "subnet_velocity",
    family: Family::Velocity,
    message: "Unusually many accounts came from this subnet.",
    nature: Nature::Ambiguous,
    weight: 1.0,
    measure,
};

/// Those from the address itself are counted by `ip_velocity`.
fn measure(visit: &Visit<'_>) -> Option<f32> {
    let history = visit.facts.history.as_ref()?;
    let excess = history.excess(history.subnet.as_ref()?.tally, |tally| tally.day, 0.002);
    let own = history.ip.as_ref()?.tally.day as f32;
    (!visit.facts.network.as_ref()?.is_anonymiser()).then(|| ramp(excess - own, 4.0, 12.0))
}
