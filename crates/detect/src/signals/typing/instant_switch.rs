//! A hand needs time to go from the mouse to the keyboard.

use crate::Family;
use crate::signals::{Nature, Signal};
use crate::stats::{ramp, share};
use crate::visit::Visit;

pub const SIGNAL: Signal = Signal {
    code: "typing_instant_switch",
    family: Family::Typing,
    message: "Typing began in the instant after each click.",
    nature: Nature::Telling,
    weight: 2.0,
    measure,
};

/// One hand on each can be quick, but not this quick every time.
fn measure(visit: &Visit<'_>) -> Option<f32> {
    let switches_ms = visit.mouse_presses().filter_map(|click| {
        let released_ms = click.at_ms.saturating_add(click.hold_ms?.into());
        let next = visit
            .key_runs
            .iter()
            .find(|run| run.untrusted == 0 && run.start_ms >= click.at_ms)?;
        Some(next.start_ms.saturating_sub(released_ms))
    });
    Some(ramp(
        share(3, switches_ms.map(|switch_ms| switch_ms < 100))?,
        0.5,
        1.0,
    ))
}
