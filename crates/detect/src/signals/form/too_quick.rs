//! Forms sent as soon as they are touched.

use crate::Family;
use crate::signals::{Nature, Signal};
use crate::stats::flag;
use crate::visit::Visit;

pub const SIGNAL: Signal = Signal {
    code: "form_too_quick",
    family: Family::Form,
    message: "The form was completed in under two seconds.",
    nature: Nature::Ambiguous,
    weight: 1.0,
    measure,
};

/// A returning user with autofill is as quick.
fn measure(visit: &Visit<'_>) -> Option<f32> {
    let submit = visit.submit?;
    let (start_ms, _) = visit.span_ms()?;
    Some(flag(submit.at_ms.saturating_sub(start_ms) < 2_000))
}
