//! Headless browsers may have a page but no window around it.

use crate::Family;
use crate::signals::{Nature, Signal};
use crate::stats::flag;
use crate::visit::Visit;

pub const SIGNAL: Signal = Signal {
    code: "browser_no_window",
    family: Family::Browser,
    message: "The browser's window has no size.",
    nature: Nature::Ambiguous,
    weight: 0.7,
    measure,
};

/// A tab opened in the background, and some apps' built-in browsers, report the same.
fn measure(visit: &Visit<'_>) -> Option<f32> {
    let (width, height) = visit.environment?.window?;
    Some(flag(width == 0 || height == 0))
}
