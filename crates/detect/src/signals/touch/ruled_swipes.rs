//! Gestures that a program interpolates between two points.

use crate::Family;
use crate::signals::{Nature, Signal};
use crate::stats::{ramp, share};
use crate::visit::Visit;

pub const SIGNAL: Signal = Signal {
    code: "touch_ruled_swipes",
    family: Family::Pointer,
    message: "Swipes were straighter or more even than a finger's.",
    nature: Nature::Telling,
    weight: 3.0,
    measure,
};

/// Voice and switch control swipe like this for their users, so it cannot stop a visit alone.
fn measure(visit: &Visit<'_>) -> Option<f32> {
    Some(ramp(share(2, visit.swipes_ruled())?, 0.5, 1.0))
}
