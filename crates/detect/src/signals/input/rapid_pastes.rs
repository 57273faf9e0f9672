//! Pastes with no time to copy anything between them.

use kinesic_wire::record::Method;

use crate::Family;
use crate::signals::{Nature, Signal};
use crate::stats::flag;
use crate::visit::Visit;

pub const SIGNAL: Signal = Signal {
    code: "input_rapid_pastes",
    family: Family::InputMethod,
    message: "Three fields were pasted within two seconds.",
    nature: Nature::Telling,
    weight: 3.0,
    measure,
};

/// A person may paste one address twice to confirm it, but a third value must be fetched.
fn measure(visit: &Visit<'_>) -> Option<f32> {
    let pastes: Vec<_> = visit
        .fills
        .iter()
        .filter(|fill| fill.method == Method::Pasted)
        .collect();
    let rapid = pastes.array_windows().any(|[a, b, c]| {
        a.field != b.field
            && b.field != c.field
            && a.field != c.field
            && c.start_ms.saturating_sub(a.start_ms) < 2_000
    });
    (!pastes.is_empty()).then(|| flag(rapid))
}
