//! Text that is no address.

use crate::Family;
use crate::signals::{Nature, Signal};
use crate::stats::flag;
use crate::visit::Visit;

pub const SIGNAL: Signal = Signal {
    code: "email_invalid",
    family: Family::Email,
    message: "The email address is not well formed.",
    nature: Nature::Ambiguous,
    weight: 1.0,
    measure,
};

/// Most are slips of the hand.
fn measure(visit: &Visit<'_>) -> Option<f32> {
    Some(flag(!visit.facts.email.as_ref()?.valid))
}
