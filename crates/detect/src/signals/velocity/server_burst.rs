//! Many accounts from one hosting provider.

use crate::Family;
use crate::facts::{Email, Seen};
use crate::signals::{Nature, Signal};
use crate::stats::ramp;
use crate::visit::Visit;

pub const SIGNAL: Signal = Signal {
    code: "hosting_burst",
    family: Family::Velocity,
    message: "Unusually many accounts are coming from this hosting provider.",
    nature: Nature::Telling,
    weight: 4.5,
    measure,
};

/// A company's cloud proxy sends bursts too, but with addresses at a domain of long standing.
fn measure(visit: &Visit<'_>) -> Option<f32> {
    let history = visit.facts.history.as_ref()?;
    if !visit.facts.network.as_ref()?.is_server()? {
        return None;
    }
    // The backend passes the address of its CDN or proxy, and not the visitor's.
    let mut networks = history.subnet.iter().chain(&history.asn);
    if networks.any(|seen| history.is_the_norm(seen.tally)) {
        return None;
    }
    let excess = |seen: &Seen, least_share| {
        let in_an_hour = history.excess(seen.tally, |tally| tally.hour, least_share);
        in_an_hour.max(history.excess(seen.tally, |tally| tally.day, least_share))
    };
    let sources = [(&history.subnet, 0.002), (&history.asn, 0.01)];
    let most = (sources.into_iter())
        .filter_map(|(seen, least_share)| Some(excess(seen.as_ref()?, least_share)))
        .reduce(f32::max)?;
    let is_employee = visit.facts.email.as_ref().is_some_and(is_at_an_employer);
    Some(ramp(most, 3.0, 4.5) * if is_employee { 0.1 } else { 1.0 })
}

/// An unknown age is no evidence, or a failed lookup would worsen the verdict.
fn is_at_an_employer(email: &Email) -> bool {
    let is_private = email.valid && !email.is_public_provider() && !email.is_throwaway();
    is_private && email.domain_age_days.is_none_or(|days| days >= 365)
}
