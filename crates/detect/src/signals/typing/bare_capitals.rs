//! Automation sends a capital without pressing Shift.

use kinesic_wire::record::KeyClass;

use crate::Family;
use crate::signals::{Nature, Signal};
use crate::stats::flag;
use crate::visit::Visit;

pub const SIGNAL: Signal = Signal {
    code: "typing_bare_capitals",
    family: Family::Typing,
    message: "Capitals were typed with neither Shift nor Caps Lock.",
    nature: Nature::Ambiguous,
    weight: 1.0,
    measure,
};

/// So do browsers that hide Shift from fingerprinting. Phones always do, and are not asked.
fn measure(visit: &Visit<'_>) -> Option<f32> {
    if visit.typing.holds_ms().is_empty() && visit.mouse_presses().next().is_none() {
        return None;
    }
    let has = |class| {
        visit
            .key_runs
            .iter()
            .flat_map(|run| &run.keys)
            .any(|key| key.class == class)
    };
    if !has(KeyClass::BareCapital) && !has(KeyClass::Capital) {
        return None;
    }
    // With no small letters, Caps Lock may have been on since before the page loaded.
    let mixed = has(KeyClass::BareCapital) && has(KeyClass::Letter);
    Some(flag(
        mixed && !has(KeyClass::Shift) && !has(KeyClass::CapsLock),
    ))
}
