//! Values set by a script that then announces them.

use kinesic_wire::record::Method;

use crate::Family;
use crate::signals::{Nature, Signal};
use crate::stats::ramp;
use crate::visit::Visit;

pub const SIGNAL: Signal = Signal {
    code: "input_script",
    family: Family::InputMethod,
    message: "Fields were filled by a script.",
    nature: Nature::Ambiguous,
    weight: 1.0,
    measure,
};

/// A password manager that leaves no marker looks the same.
fn measure(visit: &Visit<'_>) -> Option<f32> {
    (!visit.fills.is_empty())
        .then(|| ramp(visit.fields_filled_by(&[Method::Script]) as f32, 0.0, 2.0))
}
