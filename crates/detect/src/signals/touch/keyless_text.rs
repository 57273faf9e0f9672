//! Playwright's `fill` and the debugger's `Input.insertText`, in a browser that claims Android.

use kinesic_wire::record::Method;

use super::touched_browser;
use crate::Family;
use crate::signals::{Nature, Signal};
use crate::stats::flag;
use crate::visit::Visit;

pub const SIGNAL: Signal = Signal {
    code: "touch_keyless_text",
    family: Family::InputMethod,
    message: "Text arrived on Android without the key event that its keyboards always send.",
    nature: Nature::Ambiguous,
    weight: 1.0,
    measure,
};

/// Chrome and WebView send a key of code 229 ahead of all that a keyboard commits, dictation too.
/// Autofill and accessibility services set the value, which is another method. iOS dictates with
/// no key, and an extension may insert text anywhere.
fn measure(visit: &Visit<'_>) -> Option<f32> {
    let (_, user_agent) = touched_browser(visit)?;
    if !user_agent.contains("Android") || !user_agent.contains("Chrome/") {
        return None;
    }
    let [inserted, keyed] = [&[Method::Inserted][..], &[Method::Typed, Method::Composed]]
        .map(|methods| visit.fields_filled_by(methods));
    (inserted + keyed > 0).then(|| flag(keyed == 0))
}
