//! Domains that take no mail.

use crate::Family;
use crate::signals::{Nature, Signal};
use crate::stats::flag;
use crate::visit::Visit;

pub const SIGNAL: Signal = Signal {
    code: "email_no_mail_server",
    family: Family::Email,
    message: "The email domain takes no mail.",
    nature: Nature::Telling,
    weight: 1.5,
    measure,
};

/// A misspelt domain takes none either. A throwaway one is already counted.
fn measure(visit: &Visit<'_>) -> Option<f32> {
    let email = visit.facts.email.as_ref()?;
    Some(flag(!email.mx? && !email.is_throwaway()))
}
