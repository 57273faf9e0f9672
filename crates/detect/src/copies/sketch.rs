//! A visit's path and rhythm, in forms that shifting, scaling and jitter leave nearly unchanged.

use kinesic_wire::Record;
use serde::{Deserialize, Serialize};

use super::path::Path;
use super::prefilter::Probes;
use super::rhythm::Rhythm;
use crate::visit::Typing;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Sketch {
    path: Option<Path>,
    rhythm: Option<Rhythm>,
}

impl Sketch {
    /// Matches nothing.
    pub(super) const EMPTY: Self = Self {
        path: None,
        rhythm: None,
    };

    /// `None` for a visit that holds too little to be told from others.
    pub fn of(records: &[Record]) -> Option<Self> {
        let (path, rhythm) = (Path::of(records), Rhythm::of(&Typing::new(records).presses));
        (path.is_some() || rhythm.is_some()).then_some(Self { path, rhythm })
    }

    pub(super) fn probes(&self) -> Probes<'_> {
        Probes {
            outline: self.path.as_ref().and_then(Path::probe),
            rhythms: self.rhythm.as_ref().map_or([None; 3], Rhythm::probes),
        }
    }

    /// Either part is enough: a bot may replay the pointer and type something else.
    pub fn matches(&self, other: &Self) -> bool {
        (self.rhythm.as_ref().zip(other.rhythm.as_ref())).is_some_and(|(a, b)| a.matches(b))
            || (self.path.as_ref().zip(other.path.as_ref())).is_some_and(|(a, b)| a.matches(b))
    }
}
