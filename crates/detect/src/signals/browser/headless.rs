//! Browsers with no screen, which say so unless told not to.

use crate::Family;
use crate::signals::{Nature, Signal};
use crate::stats::flag;
use crate::visit::Visit;

pub const SIGNAL: Signal = Signal {
    code: "browser_headless",
    family: Family::Browser,
    message: "The browser says that it is headless.",
    nature: Nature::Conclusive,
    weight: 10.0,
    measure,
};

fn measure(visit: &Visit<'_>) -> Option<f32> {
    let environment = visit.environment?;
    let names = [
        environment.user_agent.as_deref()?,
        environment.hint_brands.as_deref().unwrap_or_default(),
    ];
    Some(flag(names.iter().any(|name| {
        name.contains("Headless") || name.contains("PhantomJS")
    })))
}
