//! A pair that people rarely show.

use crate::Family;
use crate::signals::{Nature, Signal};
use crate::stats::flag;
use crate::visit::Visit;

pub const SIGNAL: Signal = Signal {
    code: "disposable_with_hosting",
    family: Family::Email,
    message: "A disposable email address was sent from a hosting provider.",
    nature: Nature::Telling,
    weight: 2.0,
    measure,
};

fn measure(visit: &Visit<'_>) -> Option<f32> {
    let on_a_server = visit.facts.network.as_ref()?.is_server()?;
    Some(flag(visit.facts.email.as_ref()?.disposable? && on_a_server))
}
