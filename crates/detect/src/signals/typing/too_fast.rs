//! Scripts that type a whole form at a machine's pace.

use crate::Family;
use crate::dynamics::Modality;
use crate::signals::{Nature, Signal};
use crate::stats::flag;
use crate::visit::{FieldCount, Visit};

pub const SIGNAL: Signal = Signal {
    code: "typing_too_fast",
    family: Family::Typing,
    message: "Several fields were typed at over 300 words a minute.",
    nature: Nature::Telling,
    weight: 8.0,
    measure,
};

/// Auto-type tools, security keys and scanners are as fast, but only in a field or two. Two that
/// are not a login's need more than a stroke or two, or some real typing, to speak for them.
fn measure(visit: &Visit<'_>) -> Option<f32> {
    let typing = &visit.typing;
    if typing.bursts.is_empty() && typing.presses.is_empty() {
        return None;
    }
    let fields = FieldCount::of(typing.bursts.iter().map(|burst| burst.field), visit);
    let is_vouched_for = visit.reading(Modality::Typing).is_some()
        || visit.taps().next().is_some()
        || (visit.reading(Modality::Pointer)).is_some_and(|pointer| pointer.is_ample());
    Some(flag(
        fields.total >= 3 || (fields.plain >= 2 && !is_vouched_for),
    ))
}
