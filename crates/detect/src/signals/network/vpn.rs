//! Visits through a VPN.

use crate::Family;
use crate::facts::Email;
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

/// So many people use one that it counts only where something else is already wrong.
fn measure(visit: &Visit<'_>) -> Option<f32> {
    let on_a_vpn = visit.facts.network.as_ref()?.vpn?;
    let is_throwaway = visit.facts.email.as_ref().is_some_and(Email::is_throwaway);
    Some(flag(on_a_vpn && (is_throwaway || !visit.shows_a_hand())))
}
