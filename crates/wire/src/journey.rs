//! A tab's finished page views, on their way to whichever account the tab is tied to.
//!
//! `collector-wasm/browser/navigation/report.ts` writes these fields in this order.

use serde::{Deserialize, Serialize};

use crate::record::{PageView, TabId};
use crate::{FORMAT_VERSION, Refusal, decode, encode, limits};

/// The body of `POST /v1/pages`. It outlives the visits that it tells of, so no visit's key signs
/// it: the tab's id, which cannot be guessed, stands for its sender.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Journey {
    pub sitekey: String,
    pub tab: TabId,
    pub tie: Tie,
    pub views: Vec<PastView>,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub enum Tie {
    Unchanged,
    /// The visitor signed out after these views.
    Ended,
    /// What the site's backend signed to say whose tab this is.
    Claimed(String),
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct PastView {
    /// Random, and the same each time that the view is sent.
    pub id: [u8; 8],
    /// Since the view began. The page's own date may be wrong.
    pub age_ms: u32,
    pub view: PageView,
}

impl Journey {
    pub fn encode(&self) -> Vec<u8> {
        encode(self)
    }

    pub fn decode(bytes: &[u8]) -> Result<Self, Refusal> {
        if bytes.len() > limits::MAX_JOURNEY_BYTES {
            return Err(Refusal::TooLarge);
        }
        let journey: Self = decode(bytes)?;
        if journey.views.len() > limits::MAX_JOURNEY_VIEWS {
            return Err(Refusal::TooLarge);
        }
        match journey.views.iter().find_map(|past| past.view.fault()) {
            Some(fault) => Err(Refusal::OutOfRange(fault)),
            None => Ok(journey),
        }
    }

    /// Views that found no account stay with the tab, which may yet be tied to one.
    pub fn reply(tied: bool) -> [u8; 2] {
        [FORMAT_VERSION, tied.into()]
    }
}
