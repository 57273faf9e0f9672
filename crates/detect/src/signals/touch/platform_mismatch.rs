//! Device emulation changes the user agent, and leaves `navigator.platform` as it was.

use super::{names_a_phone, touched_browser};
use crate::Family;
use crate::signals::{Nature, Signal};
use crate::stats::flag;
use crate::visit::Visit;

pub const SIGNAL: Signal = Signal {
    code: "touch_platform_mismatch",
    family: Family::Browser,
    message: "The user agent names a phone, and the platform a computer.",
    nature: Nature::Ambiguous,
    weight: 1.0,
    measure,
};

/// Phones give "iPhone", or "Linux" and an ARM processor. An app on an iPad or a Mac may pair a
/// mobile user agent with "MacIntel", but has no client hints, which only Chromium gives.
fn measure(visit: &Visit<'_>) -> Option<f32> {
    let (browser, user_agent) = touched_browser(visit)?;
    let platform = browser.platform.as_deref()?;
    let may_be_ipad = !user_agent.contains("Android") && browser.hint_brands.is_none();
    let is_computer =
        matches!(platform, "Win32" | "Linux x86_64") || (platform == "MacIntel" && !may_be_ipad);
    Some(flag(names_a_phone(user_agent) && is_computer))
}
