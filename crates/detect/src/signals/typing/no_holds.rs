//! Automation releases a key as it presses it, however well it spaces the presses.

use kinesic_wire::record::{Device, KeyClass};

use crate::Family;
use crate::signals::{Nature, Signal};
use crate::stats::{ramp, share};
use crate::visit::{Typing, Visit};

pub const SIGNAL: Signal = Signal {
    code: "typing_no_holds",
    family: Family::Typing,
    message: "Keys were released as they were pressed, on a device with a mouse.",
    nature: Nature::Ambiguous,
    weight: 1.0,
    measure,
};

/// Phones do the same, so this asks for a mouse. An on-screen keyboard on a desktop has both.
fn measure(visit: &Visit<'_>) -> Option<f32> {
    visit
        .strokes
        .iter()
        .find(|stroke| stroke.device == Device::Mouse)?;
    let keys = visit
        .key_runs
        .iter()
        .filter(|run| run.untrusted == 0)
        .flat_map(|run| &run.keys);
    let holds_ms = keys
        .filter(|key| key.class == KeyClass::Letter)
        .filter_map(|key| key.hold_ms);
    let instant = holds_ms.map(|hold_ms| f32::from(hold_ms) < Typing::MIN_USABLE_HOLD_MS);
    Some(ramp(share(8, instant)?, 0.7, 0.9))
}
