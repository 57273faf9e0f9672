//! A desktop browser's device emulation, as Playwright and Puppeteer use it.

use super::EMULATOR_TRAITS;
use crate::Family;
use crate::signals::{Nature, Signal};
use crate::stats::ramp;
use crate::visit::Visit;

pub const SIGNAL: Signal = Signal {
    code: "touch_emulated",
    family: Family::Pointer,
    message: "The touch screen had several traits of an emulated one.",
    nature: Nature::Telling,
    weight: 6.0,
    measure,
};

/// Three traits stop a visit. Two count a quarter: a developer who tries a form in the browser's
/// device mode shows two, and should get through by typing.
fn measure(visit: &Visit<'_>) -> Option<f32> {
    visit.touches().next()?;
    Some(ramp(traits(visit) as f32, 1.0, 3.0).powi(2))
}

/// Whether the visit's touches are too doubtful to vouch for it.
pub fn is_emulated(visit: &Visit<'_>) -> bool {
    traits(visit) >= 2
}

fn traits(visit: &Visit<'_>) -> usize {
    let is_shown = |signal: &&Signal| (signal.measure)(visit) == Some(1.0);
    EMULATOR_TRAITS.iter().filter(is_shown).count()
}
