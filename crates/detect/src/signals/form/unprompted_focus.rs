//! `element.focus()` from a script, whatever the order of the fields.

use crate::Family;
use crate::signals::{Nature, Signal};
use crate::stats::{ramp, share};
use crate::visit::Visit;

pub const SIGNAL: Signal = Signal {
    code: "form_unprompted_focus",
    family: Family::Form,
    message: "The focus moved between fields with no key or click.",
    nature: Nature::Ambiguous,
    weight: 1.0,
    measure,
};

/// Screen readers, password managers and a phone's "next" button move it too.
fn measure(visit: &Visit<'_>) -> Option<f32> {
    Some(ramp(
        share(2, visit.focuses.iter().map(|focus| !focus.prompted))?,
        0.5,
        1.0,
    ))
}
