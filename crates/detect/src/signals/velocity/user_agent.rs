//! A user agent whose share of the site has jumped.

use crate::Family;
use crate::signals::{Nature, Signal};
use crate::visit::Visit;

pub const SIGNAL: Signal = Signal {
    code: "user_agent_surge",
    family: Family::Velocity,
    message: "Far more accounts than usual have this user agent.",
    nature: Nature::Ambiguous,
    weight: 0.4,
    measure,
};

/// Every browser release does this.
fn measure(visit: &Visit<'_>) -> Option<f32> {
    let history = visit.facts.history.as_ref()?;
    history.surge(history.user_agent.as_ref()?)
}
