//! A language that is rare where the address is.

use crate::Family;
use crate::places::language_is_astray;
use crate::signals::{Nature, Signal};
use crate::stats::flag;
use crate::visit::Visit;

pub const SIGNAL: Signal = Signal {
    code: "language_mismatch",
    family: Family::Browser,
    message: "The browser's languages are unusual in the address's country.",
    nature: Nature::Ambiguous,
    weight: 0.3,
    measure,
};

fn measure(visit: &Visit<'_>) -> Option<f32> {
    let country = visit.facts.network.as_ref()?.home_country()?;
    language_is_astray(visit.environment?.languages.as_deref()?, country).map(flag)
}
