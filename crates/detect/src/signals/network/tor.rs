//! Visits through Tor.

use crate::Family;
use crate::signals::{Nature, Signal};
use crate::stats::flag;
use crate::visit::Visit;

pub const SIGNAL: Signal = Signal {
    code: "ip_tor",
    family: Family::Network,
    message: "The address is a Tor exit.",
    nature: Nature::Telling,
    weight: 1.5,
    measure,
};

fn measure(visit: &Visit<'_>) -> Option<f32> {
    visit.facts.network.as_ref()?.tor.map(flag)
}
