//! Domains bought for the occasion.

use crate::Family;
use crate::signals::{Nature, Signal};
use crate::stats::flag;
use crate::visit::Visit;

pub const SIGNAL: Signal = Signal {
    code: "email_domain_new",
    family: Family::Email,
    message: "The email domain was registered less than 30 days ago.",
    nature: Nature::Telling,
    weight: 2.0,
    measure,
};

/// A disposable one is already counted.
fn measure(visit: &Visit<'_>) -> Option<f32> {
    let email = visit.facts.email.as_ref()?;
    Some(flag(
        email.has_new_domain()? && email.disposable != Some(true),
    ))
}
