//! An emulator has no on-screen keyboard, so its viewport never shrinks for one.

use kinesic_wire::Record;
use kinesic_wire::record::Method;

use super::{names_a_phone, touched_browser};
use crate::Family;
use crate::signals::{Nature, Signal};
use crate::stats::flag;
use crate::visit::{Typing, Visit};

pub const SIGNAL: Signal = Signal {
    code: "touch_no_keyboard",
    family: Family::InputMethod,
    message: "Text was entered on a phone with no keyboard, on its screen or attached.",
    nature: Nature::Ambiguous,
    weight: 0.5,
    measure,
};

/// A browser's bars leave a page more of the screen than this, and a keyboard leaves it less.
const KEYBOARD_SHARE: f32 = 0.7;

/// A floating keyboard takes no room, and neither does any in an app that draws it over its WebView.
fn measure(visit: &Visit<'_>) -> Option<f32> {
    let (browser, user_agent) = touched_browser(visit)?;
    let (_, screen_px) = browser.screen.filter(|(_, height)| *height > 0)?;
    let visible_px = visit
        .all
        .records
        .iter()
        .rev()
        .find_map(|record| match record {
            Record::Viewport(viewport) => Some(viewport.least_height_px),
            _ => None,
        })?;
    let entered = visit.fields_filled_by(&[Method::Typed, Method::Composed, Method::Inserted]);
    let was_covered = f32::from(visible_px) < KEYBOARD_SHARE * f32::from(screen_px);
    (names_a_phone(user_agent) && entered > 0)
        .then(|| flag(!was_covered && !has_held_keys(&visit.typing)))
}

fn has_held_keys(typing: &Typing<'_>) -> bool {
    let mut secret_holds_ms = typing.secrets.iter().filter_map(|keys| keys.hold_ms);
    !typing.holds_ms().is_empty()
        || secret_holds_ms.any(|hold_ms| f32::from(hold_ms) >= Typing::MIN_USABLE_HOLD_MS)
}
