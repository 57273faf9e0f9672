//! Values set by a script that says nothing.

use kinesic_wire::record::Arrival;

use crate::Family;
use crate::signals::{Nature, Signal};
use crate::stats::ramp;
use crate::visit::Visit;

pub const SIGNAL: Signal = Signal {
    code: "input_no_event",
    family: Family::InputMethod,
    message: "Fields held values that no event accounts for.",
    nature: Nature::Ambiguous,
    weight: 1.0,
    measure,
};

/// Browsers restore fields silently after a reload, and pages fill in an address from its postcode.
fn measure(visit: &Visit<'_>) -> Option<f32> {
    let submit = visit.submit?;
    let arrival = visit
        .environment
        .and_then(|environment| environment.arrival);
    if matches!(arrival, Some(Arrival::Reload | Arrival::BackForward)) {
        return None;
    }
    Some(ramp(
        submit.filled?.saturating_sub(submit.touched).into(),
        0.0,
        2.0,
    ))
}
