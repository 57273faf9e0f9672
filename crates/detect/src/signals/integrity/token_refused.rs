//! A request that came with no usable token.

use crate::Family;
use crate::signals::{Nature, Signal};
use crate::visit::Visit;

pub const SIGNAL: Signal = Signal {
    code: "token_refused",
    family: Family::Integrity,
    message: "The token was missing, invalid, expired or already used.",
    nature: Nature::Telling,
    weight: 6.0,
    measure,
};

/// People behind an ad blocker, or who send a form again with the back button, come without one too.
/// So this challenges, and does not block.
fn measure(visit: &Visit<'_>) -> Option<f32> {
    visit.facts.token_refused.then_some(1.0)
}
