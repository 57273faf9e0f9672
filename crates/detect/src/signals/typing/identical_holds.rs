//! Scripts that hold every key for a fixed time.

use crate::Family;
use crate::signals::{Nature, Signal};
use crate::stats::{Sorted, ramp};
use crate::visit::Visit;

pub const SIGNAL: Signal = Signal {
    code: "typing_identical_holds",
    family: Family::Typing,
    message: "Every key was held equally long.",
    nature: Nature::Ambiguous,
    weight: 1.0,
    measure,
};

/// On-screen keyboards and coarse clocks make equal holds too.
fn measure(visit: &Visit<'_>) -> Option<f32> {
    let holds_ms =
        Sorted::new(visit.typing.holds_ms()).filter(|holds| holds.values().len() >= 12)?;
    Some(ramp(
        holds_ms.quantile(0.9) - holds_ms.quantile(0.1),
        8.0,
        3.0,
    ))
}
