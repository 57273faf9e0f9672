//! Forms filled from a list, through the clipboard.

use kinesic_wire::record::Method;

use crate::Family;
use crate::signals::{Nature, Signal};
use crate::stats::ramp;
use crate::visit::Visit;

pub const SIGNAL: Signal = Signal {
    code: "input_pasted",
    family: Family::InputMethod,
    message: "More than two fields were pasted.",
    nature: Nature::Ambiguous,
    weight: 0.7,
    measure,
};

/// People paste from their password managers.
fn measure(visit: &Visit<'_>) -> Option<f32> {
    let fields = visit.fields_filled_by(&[Method::Pasted, Method::Dropped]);
    (!visit.fills.is_empty()).then(|| ramp(fields as f32, 2.0, 4.0))
}
