//! Scripts that go from field to field with no pause.

use kinesic_wire::record::{Fill, Method};

use crate::Family;
use crate::signals::{Nature, Signal};
use crate::stats::ramp;
use crate::visit::{MAX_BOX_CHARS, Visit};

pub const SIGNAL: Signal = Signal {
    code: "form_fields_at_once",
    family: Family::Form,
    message: "One field after another was filled less than 100 ms apart.",
    nature: Nature::Telling,
    weight: 7.0,
    measure,
};

/// Autofill is left out, and auto-type makes one such step at most.
fn measure(visit: &Visit<'_>) -> Option<f32> {
    let by_hand = |method| !matches!(method, Method::Autofill | Method::Manager | Method::Script);
    let fills: Vec<_> = visit
        .fills
        .iter()
        .filter(|fill| by_hand(fill.method) && fill.chars >= 3)
        .collect();
    let instant = fills.array_windows().filter(|[a, b]| {
        let pause_ms = b
            .start_ms
            .saturating_sub(a.start_ms.saturating_add(a.duration_ms));
        // Only the browser itself fills two fields in one instant; a driver needs a round trip.
        let one_instant = b.start_ms.saturating_sub(a.start_ms) < 3;
        a.field != b.field && pause_ms < 100 && !one_instant && !may_run_on(a)
    });
    (fills.len() >= 3).then(|| ramp(instant.count() as f32, 1.0, 2.0))
}

/// A page may pass the focus on when a field is full, and the next key then lands in the next field.
/// So keys may run on from a short box at any pace, and from any field at a hand's.
fn may_run_on(fill: &Fill) -> bool {
    const MIN_HAND_GAP_MS: u32 = 40;
    let by_hand = fill.duration_ms > MIN_HAND_GAP_MS * u32::from(fill.inputs);
    // A secret field's count is rounded up to a multiple of 8.
    let box_chars = if fill.secret { 8 } else { MAX_BOX_CHARS };
    matches!(fill.method, Method::Typed | Method::Composed)
        && (by_hand || usize::from(fill.chars) <= box_chars)
}
