//! A visit as a site's memory takes it in.

use kinesic_wire::{Record, VisitId};
use serde::{Deserialize, Serialize};

use super::stroke::{self, Descriptor};
use super::traits::Traits;
use crate::Model;
use crate::copies::Sketch;
use crate::visit::Typing;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Arrival {
    pub reference: Reference,
    pub time_unix_ms: u64,
    pub visit: VisitId,
    /// A hash of the account's name. Visits of one account are not a crowd.
    pub account: Option<u64>,
    /// A hash of the first-party device key. Nor are visits of one device.
    pub device: Option<u64>,
    pub sample: Sample,
}

/// The caller's own name for an arrival, such as its assessment's id. No two may have the same.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Reference(pub [u8; 16]);

/// All that is remembered of a visit's behaviour.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Sample {
    pub(super) sketch: Option<Sketch>,
    pub(super) strokes: Box<[Descriptor]>,
    pub(super) traits: Option<Traits>,
}

/// Who made a visit, as far as is known.
#[derive(Debug, Clone, Copy)]
pub(super) struct Actor {
    pub visit: VisitId,
    account: Option<u64>,
    device: Option<u64>,
}

impl Sample {
    /// `None` for a visit that holds too little to be compared with others.
    pub fn of(records: &[Record], model: &Model) -> Option<Self> {
        let sample = Self {
            sketch: Sketch::of(records),
            strokes: stroke::descriptors(records),
            traits: Traits::of(records, &Typing::new(records), model),
        };
        let is_empty =
            sample.sketch.is_none() && sample.strokes.is_empty() && sample.traits.is_none();
        (!is_empty).then_some(sample)
    }

    /// For a look-up of campaigns, with no search for near copies of the whole visit.
    pub fn without_sketch(self) -> Self {
        Self {
            sketch: None,
            ..self
        }
    }

    /// For a site that looks for near copies of whole visits, and for no campaigns.
    pub fn for_near_copies(records: &[Record]) -> Option<Self> {
        Some(Self {
            sketch: Some(Sketch::of(records)?),
            strokes: Box::default(),
            traits: None,
        })
    }
}

impl Arrival {
    pub(super) fn actor(&self) -> Actor {
        Actor {
            visit: self.visit,
            account: self.account,
            device: self.device,
        }
    }
}

impl Actor {
    pub fn is_same(&self, other: &Self) -> bool {
        self.visit == other.visit
            || (self.account.is_some() && self.account == other.account)
            || (self.device.is_some() && self.device == other.device)
    }

    /// The visit's id is random, so folding it is hash enough.
    pub fn visit_key(&self) -> u64 {
        let fold = |key: u64, byte: &u8| key.rotate_left(13) ^ u64::from(*byte);
        self.visit.0.iter().fold(0, fold)
    }

    pub fn keys(&self) -> impl Iterator<Item = u64> + use<> {
        [Some(self.visit_key()), self.account, self.device]
            .into_iter()
            .flatten()
    }
}
