//! Text at a machine's pace, in however few fields.

use crate::Family;
use crate::signals::{Nature, Signal};
use crate::stats::ramp;
use crate::visit::Visit;

pub const SIGNAL: Signal = Signal {
    code: "typing_burst",
    family: Family::Typing,
    message: "Some text was typed faster than fingers can.",
    nature: Nature::Ambiguous,
    weight: 1.0,
    measure,
};

/// Auto-type tools, security keys and scanners do this for people.
fn measure(visit: &Visit<'_>) -> Option<f32> {
    let keys: usize = visit.typing.bursts.iter().map(|burst| burst.keys).sum();
    (keys > 0 || !visit.typing.presses.is_empty()).then(|| ramp(keys as f32, 4.0, 12.0))
}
