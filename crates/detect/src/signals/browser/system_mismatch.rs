//! A user agent changed without the properties that should agree with it.

use crate::Family;
use crate::signals::{Nature, Signal};
use crate::stats::flag;
use crate::visit::{System, Visit};

pub const SIGNAL: Signal = Signal {
    code: "browser_system_mismatch",
    family: Family::Browser,
    message: "The user agent names another system than the browser's platform does.",
    nature: Nature::Ambiguous,
    weight: 1.5,
    measure,
};

/// Privacy extensions change the user agent too.
fn measure(visit: &Visit<'_>) -> Option<f32> {
    let environment = visit.environment?;
    let claimed = System::named_in(environment.user_agent.as_deref()?)?;
    let mut others = [&environment.platform, &environment.hint_platform]
        .into_iter()
        .flatten()
        .filter_map(|text| System::named_in(text));
    Some(flag(others.any(|system| system != claimed)))
}
