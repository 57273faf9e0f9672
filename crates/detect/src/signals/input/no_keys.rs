//! Playwright's `fill`, and the debugger's `Input.insertText`.

use kinesic_wire::record::Method;

use crate::Family;
use crate::signals::{Nature, Signal};
use crate::stats::ramp;
use crate::visit::Visit;

pub const SIGNAL: Signal = Signal {
    code: "input_no_keys",
    family: Family::InputMethod,
    message: "Text was inserted with no keys behind it.",
    nature: Nature::Ambiguous,
    weight: 1.0,
    measure,
};

/// Dictation and voice control insert text this way too.
fn measure(visit: &Visit<'_>) -> Option<f32> {
    (!visit.fills.is_empty())
        .then(|| ramp(visit.fields_filled_by(&[Method::Inserted]) as f32, 0.0, 2.0))
}
