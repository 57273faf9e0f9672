//! Keys made with `dispatchEvent`.

use crate::Family;
use crate::signals::{Nature, Signal};
use crate::stats::ramp;
use crate::visit::Visit;

pub const SIGNAL: Signal = Signal {
    code: "typing_scripted",
    family: Family::Typing,
    message: "Key events were made by a script in the page.",
    nature: Nature::Ambiguous,
    weight: 1.0,
    measure,
};

/// Password managers send a few to wake a page's validation, and keyboards drawn by a page send all.
fn measure(visit: &Visit<'_>) -> Option<f32> {
    let untrusted = visit
        .key_runs
        .iter()
        .map(|run| u32::from(run.untrusted))
        .reduce(u32::saturating_add)?;
    Some(ramp(untrusted as f32, 4.0, 12.0))
}
