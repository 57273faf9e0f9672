//! A site that is far busier than usual.

use crate::Family;
use crate::signals::{Nature, Signal};
use crate::visit::Visit;

pub const SIGNAL: Signal = Signal {
    code: "site_surge",
    family: Family::Velocity,
    message: "The site is getting far more accounts than it usually does.",
    nature: Nature::Ambiguous,
    weight: 0.3,
    measure,
};

fn measure(visit: &Visit<'_>) -> Option<f32> {
    visit.facts.history.as_ref()?.site_surge()
}
