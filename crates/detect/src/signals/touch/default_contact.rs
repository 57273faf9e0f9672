//! A touch sent through the debugger has the size and pressure that its sender left out.

use super::{names_a_phone, touched_browser};
use crate::Family;
use crate::signals::{Nature, Signal};
use crate::stats::{flag, share};
use crate::visit::Visit;

pub const SIGNAL: Signal = Signal {
    code: "touch_default_contact",
    family: Family::Pointer,
    message: "Every touch was still, and had a debugger's default size and pressure.",
    nature: Nature::Ambiguous,
    weight: 0.5,
    measure,
};

/// Size in pixels and pressure in percent. Chromium's default is a radius of 1 at full force.
const OF_CHROMIUM: (u8, u8) = (2, 100);
/// Also what Firefox, or a computer's touch screen, gives for a touch that it cannot measure.
const OF_PUPPETEER: (u8, u8) = (1, 50);

/// A small contact alone says nothing: most Android screens report under 5 px.
fn measure(visit: &Visit<'_>) -> Option<f32> {
    let is_measured = touched_browser(visit)
        .is_some_and(|(_, agent)| names_a_phone(agent) && !agent.contains("Firefox/"));
    let contacts =
        (visit.touches()).filter_map(|touch| touch.contact_px.zip(touch.pressure_percent));
    let defaults =
        contacts.map(|contact| contact == OF_CHROMIUM || (is_measured && contact == OF_PUPPETEER));
    Some(flag(share(1, defaults)? == 1.0 && !visit.has_rolling_tap()))
}
