//! The compact features that a visit is made of.
//!
//! Every number is an integer, so none can be NaN. Times are milliseconds since the page loaded.
//! `None` means "not recorded", and is never evidence. Postcard identifies variants and fields by
//! their order, so any change but a new last variant needs a new format version.

mod environment;
mod form;
mod keys;
mod page;
mod pointer;
mod shape;
mod signing;

pub use environment::{Arrival, Environment, Referrer};
pub use form::{FieldId, Fill, Focus, Method, Scroll, Submit, Viewport, Visibility};
pub use keys::{Fingering, Key, KeyClass, KeyRun, KeySides, SecretKeys, Side};
pub use page::{PageView, Reached, Scrolling, TabId};
pub use pointer::{Click, Device, PathStep, Place, Stroke};
pub use shape::{Measure, Shape};
pub use signing::{Review, SignatureStroke};

use serde::{Deserialize, Serialize};

use crate::{Refusal, limits};

/// The page's scripts encode some variants themselves, so its core is built without the code for that.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Record {
    /// Stands for this many records that were dropped.
    Gap(u32),
    Environment(Box<Environment>),
    Stroke(Stroke),
    Click(Click),
    Keys(KeyRun),
    SecretKeys(SecretKeys),
    Fingering(Fingering),
    Fill(Fill),
    Focus(Focus),
    Scroll(Scroll),
    Visibility(Visibility),
    Submit(Submit),
    #[cfg_attr(
        all(target_arch = "wasm32", not(feature = "inspect")),
        serde(skip_serializing)
    )]
    PageView(PageView),
    #[cfg_attr(
        all(target_arch = "wasm32", not(feature = "inspect")),
        serde(skip_serializing)
    )]
    Tab(TabId),
    #[cfg_attr(
        all(target_arch = "wasm32", not(feature = "inspect")),
        serde(skip_serializing)
    )]
    Review(Review),
    #[cfg_attr(
        all(target_arch = "wasm32", not(feature = "inspect")),
        serde(skip_serializing)
    )]
    SignatureStroke(SignatureStroke),
    KeySides(KeySides),
    Viewport(Viewport),
}

impl Record {
    /// Reads what [`crate::Outbox::encode_records`] wrote.
    pub fn decode_list(bytes: &[u8]) -> Result<Vec<Self>, Refusal> {
        crate::decode(bytes)
    }

    /// When it began and ended, for the records that describe an activity.
    pub fn span_ms(&self) -> Option<(u32, u32)> {
        let (start_ms, duration_ms) = match self {
            Self::Gap(_) | Self::Environment(_) | Self::Fingering(_) | Self::KeySides(_) => {
                return None;
            }
            Self::Viewport(_) => return None,
            // Being on a page is no activity.
            Self::PageView(_) | Self::Tab(_) | Self::Review(_) => return None,
            Self::SignatureStroke(stroke) => (stroke.start_ms, stroke.duration_ms.into()),
            Self::Stroke(stroke) => (stroke.start_ms, stroke.duration_ms.into()),
            Self::Click(click) => (click.at_ms, click.hold_ms.unwrap_or(0).into()),
            Self::Keys(run) => (run.start_ms, run.duration_ms()),
            Self::SecretKeys(keys) => (keys.start_ms, 0),
            Self::Fill(fill) => (fill.start_ms, fill.duration_ms),
            Self::Focus(focus) => (focus.at_ms, 0),
            Self::Scroll(scroll) => (scroll.start_ms, scroll.duration_ms.into()),
            Self::Visibility(change) => (change.at_ms, 0),
            Self::Submit(submit) => (submit.at_ms, 0),
        };
        Some((start_ms, start_ms.saturating_add(duration_ms)))
    }

    /// The latest time that it speaks of.
    pub(crate) fn end_ms(&self) -> Option<u32> {
        match self {
            Self::PageView(view) => Some(view.start_ms.saturating_add(view.duration_ms)),
            Self::Review(review) => Some(review.start_ms.saturating_add(review.duration_ms)),
            _ => self.span_ms().map(|(_, end_ms)| end_ms),
        }
    }

    /// How many positions of the visit it takes.
    pub(crate) fn width(&self) -> u32 {
        match self {
            Self::Gap(width) => *width,
            _ => 1,
        }
    }

    pub(crate) fn check(&self) -> Result<(), Refusal> {
        let fault = match self {
            Self::Gap(0) => Some("gap"),
            Self::Stroke(it) if it.path.len() > limits::MAX_PATH_STEPS => Some("path length"),
            Self::Keys(run) if run.keys.len() > limits::MAX_RUN_KEYS => Some("key count"),
            Self::Environment(environment) if !environment.texts_fit() => Some("environment text"),
            Self::PageView(view) => view.fault(),
            Self::Review(review) => review.fault(),
            Self::SignatureStroke(stroke) => stroke.fault(),
            _ => None,
        };
        fault.map_or(Ok(()), |fault| Err(Refusal::OutOfRange(fault)))
    }

    pub(crate) fn retention(&self) -> Retention {
        match self {
            Self::Environment(_) | Self::Submit(_) => Retention::Last,
            Self::Stroke(_) | Self::Scroll(_) | Self::Visibility(_) | Self::Focus(_) => {
                Retention::Plentiful
            }
            _ => Retention::Ordinary,
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Retention {
    Plentiful,
    Ordinary,
    Last,
}

/// Which record to forget when there is no room: the oldest plentiful one while those are a third
/// of all, so that idle movement cannot push the form out, nor the form every stroke.
pub(crate) fn evictee(records: impl Iterator<Item = Retention> + Clone) -> Option<usize> {
    use Retention::*;
    let surplus: isize = (records.clone())
        .map(|kind| if kind == Plentiful { 2 } else { -1 })
        .sum();
    let order = [Plentiful, Ordinary, Plentiful, Last];
    (order.iter().skip(usize::from(surplus < 0)))
        .find_map(|wanted| records.clone().position(|kind| kind == *wanted))
}
