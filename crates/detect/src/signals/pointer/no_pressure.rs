//! A mouse press sent through a browser's debugger has pressure 0, where a real one has 0.5.

use crate::Family;
use crate::signals::{Nature, Signal};
use crate::stats::{flag, share};
use crate::visit::{System, Visit};

pub const SIGNAL: Signal = Signal {
    code: "pointer_no_pressure",
    family: Family::Pointer,
    message: "Mouse presses had no pressure, as when a debugger sends them.",
    nature: Nature::Telling,
    weight: 7.0,
    measure,
};

/// Apple's trackpads may report 0, and so may a screen reader's click, which no movement precedes.
/// So this speaks only for Chromium on other systems.
fn measure(visit: &Visit<'_>) -> Option<f32> {
    let environment = visit.environment?;
    let chromium = environment.user_agent.as_deref()?.contains("Chrome/");
    let system = System::named_in(environment.platform.as_deref()?)?;
    if !chromium || system == System::Apple {
        return None;
    }
    let travelled = visit
        .mouse_presses()
        .filter(|click| click.approach_moves >= 5);
    let pressures = travelled.filter_map(|click| click.pressure_percent);
    Some(flag(
        share(2, pressures.map(|pressure| pressure == 0))? == 1.0,
    ))
}
