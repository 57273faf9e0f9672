//! A token that is made in one program and posted by another.

use crate::Family;
use crate::signals::{Nature, Signal};
use crate::stats::flag;
use crate::visit::System;
use crate::visit::Visit;

pub const SIGNAL: Signal = Signal {
    code: "headers_user_agent_mismatch",
    family: Family::Browser,
    message: "The form was posted with another user agent than the page has.",
    nature: Nature::Telling,
    weight: 2.5,
    measure,
};

/// Extensions and in-app browsers change one of the two, but leave it a browser's.
fn measure(visit: &Visit<'_>) -> Option<f32> {
    let headers = visit.facts.headers.as_ref()?;
    let posted = headers.user_agent.as_deref()?;
    let page = visit.environment?.user_agent.as_deref()?;
    let is_browser = |text: &str| text.starts_with("Mozilla/");
    if is_browser(page) && !is_browser(posted) {
        return Some(1.0);
    }
    Some(0.3 * flag(System::named_in(posted)? != System::named_in(page)?))
}
