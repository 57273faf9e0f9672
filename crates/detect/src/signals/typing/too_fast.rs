//! Scripts that type a whole form at a machine's pace.

use crate::Family;
use crate::signals::{Nature, Signal};
use crate::stats::flag;
use crate::visit::{Visit, distinct};

pub const SIGNAL: Signal = Signal {
    code: "typing_too_fast",
    family: Family::Typing,
    message: "Several fields were typed at over 300 words a minute.",
    nature: Nature::Telling,
    weight: 8.0,
    measure,
};

/// Auto-type tools, security keys and scanners are as fast, but only in a field or two.
fn measure(visit: &Visit<'_>) -> Option<f32> {
    let typing = &visit.typing;
    if typing.bursts.is_empty() && typing.presses.is_empty() {
        return None;
    }
    Some(flag(
        distinct(typing.bursts.iter().map(|burst| burst.field)) >= 3,
    ))
}
