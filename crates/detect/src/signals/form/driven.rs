//! Drivers that leave no stroke and too few keys for the models, such as an AI agent's.

use crate::Family;
use crate::signals::{Nature, Signal};
use crate::stats::{median, ramp, share};
use crate::visit::{Typing, Visit};

pub const SIGNAL: Signal = Signal {
    code: "form_driven",
    family: Family::Form,
    message: "The mouse jumped and clicked at once, and keys came quickly with no finger resting on them.",
    nature: Nature::Telling,
    weight: 5.0,
    measure,
};

/// Voice control and eye trackers click so, and on-screen keyboards release keys so. But whoever
/// needs both cannot type as quickly as ten fingers.
fn measure(visit: &Visit<'_>) -> Option<f32> {
    if visit.mouse_strokes().any(|stroke| stroke.shape.is_some()) {
        return None;
    }
    let clicks = (visit.mouse_presses())
        .filter_map(|click| Some(click.settle_ms? < 150 && click.hold_ms? <= 5));
    let runs = visit.key_runs.iter().filter(|run| run.untrusted == 0);
    let characters = (runs.flat_map(|run| &run.keys)).filter(|key| key.class.is_character());
    // A hold of 0 is a coarse clock's doing.
    let unheld = characters.filter_map(|key| {
        Some((1.0..Typing::MIN_USABLE_HOLD_MS).contains(&f32::from(key.hold_ms?)))
    });
    Some(
        ramp(share(1, clicks)?, 0.4, 0.8)
            * ramp(share(6, unheld)?, 0.1, 0.3)
            * ramp(median(visit.typing.gaps_ms())?, 200.0, 140.0),
    )
}
