//! The flag that the WebDriver standard requires.

use crate::Family;
use crate::signals::{Nature, Signal};
use crate::stats::flag;
use crate::visit::Visit;

pub const SIGNAL: Signal = Signal {
    code: "browser_webdriver",
    family: Family::Browser,
    message: "The browser says that it is under automation.",
    nature: Nature::Conclusive,
    weight: 12.0,
    measure,
};

fn measure(visit: &Visit<'_>) -> Option<f32> {
    Some(flag(visit.environment?.webdriver?))
}
