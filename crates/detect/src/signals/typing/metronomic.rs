//! Scripts that sleep a fixed time between keys.

use crate::Family;
use crate::signals::{Nature, Signal};
use crate::stats::{Sorted, ramp};
use crate::visit::Visit;

pub const SIGNAL: Signal = Signal {
    code: "typing_metronomic",
    family: Family::Typing,
    message: "Keys were pressed at nearly constant intervals.",
    nature: Nature::Telling,
    weight: 5.0,
    measure,
};

/// Quartiles ignore the odd stall of a busy machine. On a 100 ms clock a steady typist's intervals
/// can be all alike, so that case is left to the model.
fn measure(visit: &Visit<'_>) -> Option<f32> {
    let characters = visit
        .typing
        .presses
        .iter()
        .filter(|press| press.class.is_character());
    let gaps_ms = Sorted::new(characters.filter_map(|press| press.gap_ms))
        .filter(|gaps| gaps.values().len() >= 12)?;
    if gaps_ms.values().iter().all(|gap_ms| gap_ms % 100.0 == 0.0)
        && gaps_ms.quantile(0.0) != gaps_ms.quantile(1.0)
    {
        return None;
    }
    let spread = (gaps_ms.quantile(0.85) - gaps_ms.quantile(0.15)) / gaps_ms.median().max(1.0);
    Some(ramp(spread, 0.16, 0.08))
}
