//! A keyboard cannot reach a tab that is not showing.

use crate::Family;
use crate::signals::{Nature, Signal};
use crate::stats::ramp;
use crate::visit::Visit;

pub const SIGNAL: Signal = Signal {
    code: "typing_hidden_tab",
    family: Family::Typing,
    message: "Keys were pressed while the tab was hidden.",
    nature: Nature::Telling,
    weight: 6.0,
    measure,
};

/// The shortcut that brings the tab back can arrive before the news that it did.
fn measure(visit: &Visit<'_>) -> Option<f32> {
    let trusted = visit.key_runs.iter().filter(|run| run.untrusted == 0);
    let hidden = trusted
        .map(|run| u32::from(run.hidden))
        .reduce(u32::saturating_add)?;
    Some(ramp(hidden as f32, 4.0, 10.0))
}
