//! Visits through a VPN.

use crate::Family;
use crate::signals::{Nature, Signal};
use crate::stats::flag;
use crate::visit::Visit;

pub const SIGNAL: Signal = Signal {
    code: "ip_vpn",
    family: Family::Network,
    message: "The address belongs to a VPN.",
    nature: Nature::Ambiguous,
    weight: 0.3,
    measure,
};

fn measure(visit: &Visit<'_>) -> Option<f32> {
    visit.facts.network.as_ref()?.vpn.map(flag)
}
