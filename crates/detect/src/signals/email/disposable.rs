//! Mailboxes that last minutes.

use crate::Family;
use crate::signals::{Nature, Signal};
use crate::stats::flag;
use crate::visit::Visit;

pub const SIGNAL: Signal = Signal {
    code: "email_disposable",
    family: Family::Email,
    message: "The email address is from a disposable provider.",
    nature: Nature::Telling,
    weight: 2.0,
    measure,
};

fn measure(visit: &Visit<'_>) -> Option<f32> {
    visit.facts.email.as_ref()?.disposable.map(flag)
}
