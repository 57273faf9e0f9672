//! Addresses that others have reported.

use crate::Family;
use crate::signals::{Nature, Signal};
use crate::stats::flag;
use crate::visit::Visit;

pub const SIGNAL: Signal = Signal {
    code: "ip_abuse_listed",
    family: Family::Network,
    message: "The address is on an abuse list.",
    nature: Nature::Telling,
    weight: 2.0,
    measure,
};

/// Every shared exit gets listed sooner or later, for what someone else did.
fn measure(visit: &Visit<'_>) -> Option<f32> {
    let network = visit.facts.network.as_ref()?;
    Some(flag(network.abuse? && !network.is_anonymiser()))
}
