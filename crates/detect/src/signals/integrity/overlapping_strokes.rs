//! Strokes made up one by one, with no common clock.

use crate::Family;
use crate::signals::{Nature, Signal};
use crate::stats::{flag, share};
use crate::visit::Visit;

pub const SIGNAL: Signal = Signal {
    code: "records_strokes_overlap",
    family: Family::Integrity,
    message: "One pointer made several movements at the same time, so the collector did not record them.",
    nature: Nature::Conclusive,
    weight: 10.0,
    measure,
};

/// Events can be stamped slightly out of order, and by a whole tick on a coarse clock.
fn measure(visit: &Visit<'_>) -> Option<f32> {
    const SLACK_MS: u32 = 250;
    let overlaps = visit.strokes.array_windows().map(|[a, b]| {
        a.device == b.device
            && a.start_ms.saturating_add(a.duration_ms.into()) > b.start_ms.saturating_add(SLACK_MS)
    });
    Some(flag(share(3, overlaps)? > 0.5))
}
