//! One browser, known by its first-party id, with many accounts.

use super::beyond_a_household;
use crate::Family;
use crate::signals::{Nature, Signal};
use crate::visit::Visit;

pub const SIGNAL: Signal = Signal {
    code: "device_accounts",
    family: Family::Velocity,
    message: "This browser was used for several other accounts.",
    nature: Nature::Telling,
    weight: 5.0,
    measure,
};

fn measure(visit: &Visit<'_>) -> Option<f32> {
    let history = visit.facts.history.as_ref()?;
    Some(beyond_a_household(history.device.as_ref()?.others.len()))
}
