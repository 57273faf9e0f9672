//! A mail domain whose share of the site has jumped.

use crate::Family;
use crate::signals::{Nature, Signal};
use crate::visit::Visit;

pub const SIGNAL: Signal = Signal {
    code: "email_domain_surge",
    family: Family::Velocity,
    message: "Far more accounts than usual are at this email domain.",
    nature: Nature::Ambiguous,
    weight: 0.7,
    measure,
};

/// An employer that adopts the product does this.
fn measure(visit: &Visit<'_>) -> Option<f32> {
    let history = visit.facts.history.as_ref()?;
    let surge = history.surge(history.domain.as_ref()?)?;
    (!visit.facts.email.as_ref()?.is_public_provider()).then_some(surge)
}
