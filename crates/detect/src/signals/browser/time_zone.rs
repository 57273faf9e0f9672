//! A clock that is set for another continent.

use crate::Family;
use crate::places::zone_is_astray;
use crate::signals::{Nature, Signal};
use crate::stats::flag;
use crate::visit::Visit;

pub const SIGNAL: Signal = Signal {
    code: "time_zone_mismatch",
    family: Family::Browser,
    message: "The browser's time zone is far from the address's country.",
    nature: Nature::Ambiguous,
    weight: 0.6,
    measure,
};

fn measure(visit: &Visit<'_>) -> Option<f32> {
    let country = visit.facts.network.as_ref()?.home_country()?;
    zone_is_astray(visit.environment?.time_zone.as_deref()?, country).map(flag)
}
