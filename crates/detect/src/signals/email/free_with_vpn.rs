//! A pair that costs nothing to renew.

use crate::Family;
use crate::signals::{Nature, Signal};
use crate::stats::flag;
use crate::visit::Visit;

pub const SIGNAL: Signal = Signal {
    code: "free_email_with_vpn",
    family: Family::Email,
    message: "A free email address was sent through a VPN.",
    nature: Nature::Ambiguous,
    weight: 0.3,
    measure,
};

fn measure(visit: &Visit<'_>) -> Option<f32> {
    let on_a_vpn = visit.facts.network.as_ref()?.vpn?;
    Some(flag(visit.facts.email.as_ref()?.free? && on_a_vpn))
}
