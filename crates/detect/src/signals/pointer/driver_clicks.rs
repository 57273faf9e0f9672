//! The click of Playwright, Puppeteer and ChromeDriver.

use kinesic_wire::record::Click;

use crate::Family;
use crate::signals::{Nature, Signal};
use crate::stats::{ramp, share};
use crate::visit::{Visit, is_centred};

pub const SIGNAL: Signal = Signal {
    code: "pointer_driver_clicks",
    family: Family::Pointer,
    message: "The pointer jumped to the centre of each target and pressed at once, with no pressure.",
    nature: Nature::Telling,
    weight: 7.0,
    measure,
};

/// Each part has an innocent cause, and no device has them all: a screen reader makes no move, and
/// voice control presses a real button, which shows only where the browser reports pressure.
fn measure(visit: &Visit<'_>) -> Option<f32> {
    if visit.may_lack_pressure() {
        return None;
    }
    Some(ramp(
        share(2, visit.mouse_presses().filter_map(is_driven))?,
        0.4,
        0.75,
    ))
}

fn is_driven(click: &Click) -> Option<bool> {
    let one_jump = (1..=2).contains(&click.approach_moves)
        && click.settle_ms.is_some_and(|settle_ms| settle_ms < 150);
    let no_pressure = click.pressure_percent? == 0;
    Some(is_centred(click)? && one_jump && no_pressure)
}
