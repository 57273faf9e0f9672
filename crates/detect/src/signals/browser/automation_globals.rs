//! What automation tools leave on `window`.

use crate::Family;
use crate::signals::{Nature, Signal};
use crate::stats::flag;
use crate::visit::Visit;

pub const SIGNAL: Signal = Signal {
    code: "browser_automation_globals",
    family: Family::Browser,
    message: "The page holds objects that an automation tool put there.",
    nature: Nature::Conclusive,
    weight: 10.0,
    measure,
};

fn measure(visit: &Visit<'_>) -> Option<f32> {
    Some(flag(visit.environment?.automation_globals? > 0))
}
