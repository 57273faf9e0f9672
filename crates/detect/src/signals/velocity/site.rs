//! A site that is far busier than usual.

use crate::Family;
use crate::signals::{Nature, Signal};
use crate::stats::ramp;
use crate::visit::Visit;

pub const SIGNAL: Signal = Signal {
    code: "site_surge",
    family: Family::Velocity,
    message: "The site is getting far more accounts than it usually does.",
    nature: Nature::Ambiguous,
    weight: 0.3,
    measure,
};

/// A launch does this, and an ordinary busy hour is several times the mean.
fn measure(visit: &Visit<'_>) -> Option<f32> {
    let history = visit.facts.history.as_ref()?;
    let usual_hour = history.site.before_today() as f32 / HOURS_BEFORE_TODAY;
    let rise = history.site.hour as f32 / usual_hour.max(5.0);
    history.has_base().then(|| ramp(rise, 8.0, 16.0))
}

const HOURS_BEFORE_TODAY: f32 = 6.0 * 24.0;
