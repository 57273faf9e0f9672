//! Scripts that scroll in a loop.

use crate::account::Component;
use crate::account::activity::Activity;
use crate::account::signals::{Nature, Signal};
use crate::stats::{Sorted, ramp};

pub const SIGNAL: Signal = Signal {
    code: "navigation_uniform_scroll",
    part: Component::Navigation,
    message: "Pages were scrolled in equal steps, never going back.",
    nature: Nature::Inhuman,
    weight: 0.8,
    measure,
};

const MIN_STEPS: u16 = 5;
const AT_READING_PACE: f32 = 0.4;

/// Page Down takes equal steps too, but its user stays to read each screen.
fn measure(activity: &Activity<'_>) -> Option<f32> {
    let readings = activity.views.iter().filter_map(|it| it.what.reading);
    let scrolled = readings.filter(|it| it.scroll_steps >= MIN_STEPS);
    let uniform = (scrolled.clone()).filter(|it| it.step_spread < 5 && it.steps_back == 0);
    let paces = Sorted::new(uniform.map(|it| it.visible_ms as f32 / f32::from(it.scroll_steps)))?;
    let count = paces.values().len() as f32;
    let haste = ramp(paces.median(), 4000.0, 2000.0).max(AT_READING_PACE);
    Some(haste * ramp(count / scrolled.count() as f32, 0.6, 0.8) * ramp(count, 4.0, 8.0))
}
