//! A network operator whose share of the site has jumped.

use crate::Family;
use crate::signals::{Nature, Signal};
use crate::visit::Visit;

pub const SIGNAL: Signal = Signal {
    code: "asn_surge",
    family: Family::Velocity,
    message: "Far more accounts than usual are coming from this network operator.",
    nature: Nature::Ambiguous,
    weight: 0.7,
    measure,
};

fn measure(visit: &Visit<'_>) -> Option<f32> {
    let history = visit.facts.history.as_ref()?;
    history.surge(history.asn.as_ref()?)
}
