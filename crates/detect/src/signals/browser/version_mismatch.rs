//! A user agent changed without the client hints.

use crate::Family;
use crate::signals::{Nature, Signal};
use crate::stats::flag;
use crate::visit::Visit;

pub const SIGNAL: Signal = Signal {
    code: "browser_version_mismatch",
    family: Family::Browser,
    message: "The user agent and the client hints name different browsers.",
    nature: Nature::Ambiguous,
    weight: 1.0,
    measure,
};

/// Privacy extensions change the user agent too.
fn measure(visit: &Visit<'_>) -> Option<f32> {
    let environment = visit.environment?;
    let hinted = major_version(environment.hint_brands.as_deref()?, "Chromium/")?;
    Some(flag(
        major_version(environment.user_agent.as_deref()?, "Chrome/") != Some(hinted),
    ))
}

fn major_version<'a>(text: &'a str, product: &str) -> Option<&'a str> {
    let (_, version) = text.split_once(product)?;
    version.split(|c: char| !c.is_ascii_digit()).next()
}
