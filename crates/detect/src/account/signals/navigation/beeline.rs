//! Scripts that know where the key or the checkout is.

use crate::account::Component;
use crate::account::MINUTE_MS;
use crate::account::activity::Activity;
use crate::account::signals::{Nature, Signal};
use crate::account::step::Role;
use crate::stats::ramp;

pub const SIGNAL: Signal = Signal {
    code: "navigation_beeline",
    part: Component::Navigation,
    message: "The account went straight to the key page or checkout, and nowhere else.",
    nature: Nature::Telling,
    weight: 0.8,
    measure,
};

const WAY_ALONE: f32 = 0.4;

/// Developers do that too, and many sites lead them there. So the way alone changes no state: the
/// prize must be taken faster than the page can be read, or the page be all that is ever opened.
fn measure(activity: &Activity<'_>) -> Option<f32> {
    let summary = activity.summary;
    if (summary.views.all().iter()).any(|it| it.what.role == Role::Ordinary) {
        return None;
    }
    let goals = || (activity.views.iter()).filter(|it| it.what.role == Role::Goal);
    let arrival_ms = activity.since_signup_ms(goals().next()?.unix_ms);
    let arrival_ms = arrival_ms.filter(|it| *it < MINUTE_MS)?;
    let prize_ms = (summary.prize_unix_ms).and_then(|it| activity.since_signup_ms(it));
    let haste = (prize_ms.filter(|it| *it > arrival_ms)).map(|it| ramp(it as f32, 12e3, 6e3));
    let persistence = ramp(goals().count() as f32, 6.0, 14.0);
    Some(haste.unwrap_or(0.0).max(persistence).max(WAY_ALONE))
}
