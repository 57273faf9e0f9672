//! Domains that this site has had trouble with.

use crate::Family;
use crate::signals::network::bad_record;
use crate::signals::{Nature, Signal};
use crate::visit::Visit;

pub const SIGNAL: Signal = Signal {
    code: "email_domain_abuse_history",
    family: Family::Email,
    message: "Most recent accounts at this email domain were blocked or reported.",
    nature: Nature::Telling,
    weight: 1.5,
    measure,
};

/// Anyone can type a stranger's domain, so this is light.
fn measure(visit: &Visit<'_>) -> Option<f32> {
    let history = visit.facts.history.as_ref()?;
    let email = visit.facts.email.as_ref()?;
    let accounts = history.domain.as_ref()?.tally.week;
    let is_its_own = !email.is_public_provider() && email.disposable != Some(true);
    is_its_own.then(|| bad_record(history.domain_abusers, accounts))
}
