//! Scripts that work in a tab that nobody looks at.

use crate::account::Component;
use crate::account::activity::Activity;
use crate::account::signals::{Nature, Signal};
use crate::stats::ramp;

pub const SIGNAL: Signal = Signal {
    code: "navigation_hidden",
    part: Component::Navigation,
    message: "Page after page stayed hidden, and was never read.",
    nature: Nature::Telling,
    weight: 0.8,
    measure,
};

const GLANCE_MS: u32 = 2000;

/// A person's background tab is hidden for most of its life too, but then it gets its turn.
fn measure(activity: &Activity<'_>) -> Option<f32> {
    let is_unread = |hidden_ms: u32, visible_ms: u32| {
        hidden_ms > visible_ms.saturating_mul(4) && visible_ms < GLANCE_MS
    };
    let unread = (activity.readings()).filter(|it| is_unread(it.hidden_ms, it.visible_ms));
    let (unread, all) = (unread.count() as f32, activity.readings().count().max(1));
    Some(ramp(unread / all as f32, 0.7, 0.8) * ramp(unread, 20.0, 30.0))
}
