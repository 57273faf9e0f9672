//! Emulated touches, which are all the same touch.

use crate::Family;
use crate::signals::{Nature, Signal};
use crate::stats::{deviation, flag};
use crate::visit::{MIN_HOLD_DEVIATION_MS, Visit, distinct};

pub const SIGNAL: Signal = Signal {
    code: "pointer_uniform_taps",
    family: Family::Pointer,
    message: "Every tap had the same duration, size and pressure.",
    nature: Nature::Telling,
    weight: 3.0,
    measure,
};

/// Many screens report a constant size or pressure, so the duration must be constant too. A
/// multiple of 100 ms is a coarse clock's doing.
fn measure(visit: &Visit<'_>) -> Option<f32> {
    let holds_ms: Vec<f32> = visit
        .taps()
        .filter_map(|tap| tap.hold_ms)
        .map(f32::from)
        .collect();
    if holds_ms.len() < 4 || holds_ms.iter().all(|hold_ms| hold_ms % 100.0 == 0.0) {
        return None;
    }
    let kinds = distinct(
        visit
            .taps()
            .map(|tap| (tap.contact_px, tap.pressure_percent)),
    );
    Some(flag(
        kinds == 1 && deviation(&holds_ms)? < MIN_HOLD_DEVIATION_MS,
    ))
}
