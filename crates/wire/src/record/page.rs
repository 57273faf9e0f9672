//! Where the visitor was, and how it was read.
//!
//! `collector-wasm/browser/runtime/place.ts` and `navigation/views.ts` write these fields in this order.

use serde::{Deserialize, Serialize};

use crate::limits;

/// One stay on a page or on a route of a single-page app. A token holds the stay in which it was
/// made. The optional fields are measured only where the site follows navigation.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct PageView {
    pub start_ms: u32,
    pub duration_ms: u32,
    /// With `:id` for each segment that may name someone or something, as in `/orders/:id/pay`.
    pub path: String,
    pub reached: Option<Reached>,
    /// How much of the duration the tab was hidden.
    pub hidden_ms: Option<u32>,
    pub scrolling: Option<Scrolling>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Reached {
    /// With no referrer: typed, bookmarked, or opened by a program.
    Direct,
    /// From another page of the same origin.
    Link,
    Elsewhere,
    Reload,
    BackForward,
    /// The page changed its own address.
    Route,
}

/// A step is scrolling in one direction between two rests.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Scrolling {
    /// The furthest that it went, of the way that there was. `None` with nothing to scroll.
    pub depth_percent: Option<u8>,
    pub steps: u16,
    /// The mean length of a step.
    pub step_px: u16,
    /// The lengths' coefficient of variation, in hundredths.
    pub step_spread: u8,
    /// Steps that went upwards.
    pub steps_back: u16,
    /// The coefficient of variation of the times between steps. A wheel's steps are all of one
    /// length, but a hand does not keep time.
    pub pause_spread: u8,
}

/// Random, and kept by one browser tab while the site follows navigation.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct TabId(pub [u8; 16]);

impl PageView {
    pub(crate) fn fault(&self) -> Option<&'static str> {
        let stray = |letter: char| letter.is_control() || matches!(letter, '?' | '#');
        if self.path.len() > limits::MAX_PAGE_PATH_BYTES
            || !self.path.starts_with('/')
            || self.path.contains(stray)
        {
            Some("page path")
        } else if self.hidden_ms > Some(self.duration_ms) {
            Some("hidden time")
        } else {
            self.scrolling?.fault()
        }
    }
}

impl Scrolling {
    pub(crate) fn fault(&self) -> Option<&'static str> {
        (self.depth_percent > Some(100) || self.steps_back > self.steps).then_some("scrolling")
    }
}
