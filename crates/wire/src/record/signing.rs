//! How a document was read and signed.
//!
//! `collector-wasm/browser/signing` writes these fields in this order.

use serde::{Deserialize, Serialize};

use super::{Device, Scrolling};
use crate::limits;

/// The reading of a `data-kinesic-document`. A visit's last one is that of its token.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Review {
    /// When it first came into view.
    pub start_ms: u32,
    /// From then until the token, or until another document took its place.
    pub duration_ms: u32,
    /// How much of that it was in view, in a tab that was not hidden.
    pub review_ms: u32,
    pub scrolling: Scrolling,
    /// How often the visitor turned to a `data-kinesic-signature`, to draw in it or to press it.
    pub placements: u16,
    /// When the first few of those were, from `start_ms`.
    pub placed_ms: Vec<u32>,
}

/// From a press on a signature pad to its release. It has no position and no direction, so no
/// picture can be drawn from it.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct SignatureStroke {
    pub start_ms: u32,
    pub duration_ms: u16,
    pub device: Device,
    pub untrusted: bool,
    /// Which of the visit's signatures it belongs to, from 0.
    pub signature: u8,
    /// Its place in that signature, from 0.
    pub order: u8,
    /// Pointer events in it.
    pub points: u16,
    /// Length over duration.
    pub speed_px_s: u16,
    /// The speed's coefficient of variation, in hundredths.
    pub speed_spread: u8,
    /// How far through its duration it was fastest.
    pub peak_at_percent: u8,
    /// The mean. `None` from a device that senses none.
    pub pressure_percent: Option<u8>,
    /// The pressure's coefficient of variation, in hundredths.
    pub pressure_spread: u8,
}

impl Review {
    pub(crate) fn fault(&self) -> Option<&'static str> {
        let listed = limits::MAX_PLACEMENTS.min(self.placements.into());
        if self.placed_ms.len() > listed || self.placed_ms.iter().any(|ms| *ms > self.duration_ms) {
            Some("signature placement")
        } else if self.review_ms > self.duration_ms {
            Some("review time")
        } else {
            self.scrolling.fault()
        }
    }
}

impl SignatureStroke {
    pub(crate) fn fault(&self) -> Option<&'static str> {
        (self.peak_at_percent > 100 || self.pressure_percent > Some(100))
            .then_some("signature stroke")
    }
}
