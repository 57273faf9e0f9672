//! Forms sent with no pointer event at all.

use crate::Family;
use crate::signals::{Nature, Signal};
use crate::stats::flag;
use crate::visit::Visit;

pub const SIGNAL: Signal = Signal {
    code: "form_no_pointer",
    family: Family::Form,
    message: "The pointer was never used.",
    nature: Nature::Ambiguous,
    weight: 0.3,
    measure,
};

/// Many people use the keyboard alone. Only a live visit can tell: a recording may hold just keys.
fn measure(visit: &Visit<'_>) -> Option<f32> {
    visit.environment?;
    Some(flag(visit.strokes.is_empty() && visit.clicks.is_empty()))
}
