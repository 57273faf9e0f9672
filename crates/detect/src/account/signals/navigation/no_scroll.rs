//! Scrapers that read the document and not the screen.

use crate::account::Component;
use crate::account::activity::Activity;
use crate::account::signals::{Nature, Signal};
use crate::stats::{flag, ramp};

pub const SIGNAL: Signal = Signal {
    code: "navigation_no_scroll",
    part: Component::Navigation,
    message: "Page after page was too long for its window, and none was scrolled.",
    nature: Nature::Telling,
    weight: 0.8,
    measure,
};

/// A page that fits its window says nothing, nor does a tab that was never shown.
fn measure(activity: &Activity<'_>) -> Option<f32> {
    let shown = activity.readings().filter(|it| it.visible_ms > 0);
    let depths: Vec<_> = shown.filter_map(|it| it.depth_percent).collect();
    Some(flag(depths.iter().all(|depth| *depth < 5)) * ramp(depths.len() as f32, 20.0, 30.0))
}
