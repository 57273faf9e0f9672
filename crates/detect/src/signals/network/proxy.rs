//! Visits through an open proxy.

use crate::Family;
use crate::signals::{Nature, Signal};
use crate::stats::flag;
use crate::visit::Visit;

pub const SIGNAL: Signal = Signal {
    code: "ip_proxy",
    family: Family::Network,
    message: "The address is a known open proxy.",
    nature: Nature::Telling,
    weight: 1.5,
    measure,
};

/// A listed home address may have changed hands since.
fn measure(visit: &Visit<'_>) -> Option<f32> {
    visit.facts.network.as_ref()?.proxy.map(flag)
}
