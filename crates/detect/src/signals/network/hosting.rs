//! Visits from rented servers.

use crate::Family;
use crate::signals::{Nature, Signal};
use crate::stats::flag;
use crate::visit::Visit;

pub const SIGNAL: Signal = Signal {
    code: "ip_hosting",
    family: Family::Network,
    message: "The address belongs to a hosting provider.",
    nature: Nature::Ambiguous,
    weight: 1.0,
    measure,
};

/// Company proxies, cloud desktops and unlisted VPNs are hosted too.
fn measure(visit: &Visit<'_>) -> Option<f32> {
    visit.facts.network.as_ref()?.is_server().map(flag)
}
