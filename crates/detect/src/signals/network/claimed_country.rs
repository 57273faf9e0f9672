//! A form that names another country than the address is in.

use crate::Family;
use crate::signals::{Nature, Signal};
use crate::stats::flag;
use crate::visit::Visit;

pub const SIGNAL: Signal = Signal {
    code: "country_mismatch",
    family: Family::Network,
    message: "The country given in the form is not the address's.",
    nature: Nature::Ambiguous,
    weight: 0.6,
    measure,
};

/// People travel.
fn measure(visit: &Visit<'_>) -> Option<f32> {
    let country = visit.facts.network.as_ref()?.home_country()?;
    Some(flag(visit.facts.claimed_country.as_deref()? != country))
}
