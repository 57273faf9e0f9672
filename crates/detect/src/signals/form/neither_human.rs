//! Bots that are only a little odd with the pointer, and only a little odd at the keys.

use crate::Family;
use crate::dynamics::Modality;
use crate::signals::{Nature, Signal};
use crate::stats::ramp;
use crate::visit::Visit;

pub const SIGNAL: Signal = Signal {
    code: "form_neither_part_human",
    family: Family::Form,
    message: "Neither the pointer's movement nor the typing looked like a person's.",
    nature: Nature::Telling,
    weight: 3.0,
    measure,
};

/// Each model is calibrated to stand alone, so their sum is far too cautious: a person whose one
/// part is doubtful is nearly always clear in the other.
fn measure(visit: &Visit<'_>) -> Option<f32> {
    let [pointer, typing] =
        [Modality::Pointer, Modality::Typing].map(|part| visit.reading(part)?.ample_evidence());
    let (pointer, typing) = (pointer?, typing?);
    Some(ramp(pointer + typing, 0.5, 2.5) * ramp(pointer.min(typing), -2.5, -0.5))
}
