//! What is usual for one account, and how unlike that a visit is.
//!
//! A visit becomes an [`Observation`]. A [`Baseline`] sets each of its [`Feature`]s against the
//! owner's past and against a [`Population`] of other people, which gives a log-likelihood ratio.
//! A [`Comparison`] adds those up.

mod choices;
mod comparison;
mod context;
mod countries;
mod facet;
mod feature;
mod hours;
mod measure;
mod mood;
mod observation;
mod part;
mod population;
mod rhythm;
mod stored;
mod style;
mod table;
mod travel;
mod usual;

pub use comparison::{Comparison, Cue, Finding};
pub use context::{Context, Coordinates, DeviceClass};
pub use facet::Facet;
pub use feature::Feature;
pub use observation::Observation;
pub use part::{Part, Weights};
pub use population::{Axis, Fit, Link, Norm, Population, Worth};
pub use stored::StoredError;
pub use style::{STYLE_MEASURES, Style};
pub use usual::Sample;

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use self::choices::Choices;
use self::hours::Hours;
use self::rhythm::Rhythms;
use self::style::Styles;
use self::travel::Whereabouts;
use self::usual::Usuals;
use crate::Decision;

/// No baseline is larger when encoded.
pub const MAX_BASELINE_BYTES: usize = 8_000;

/// What each visit leaves of the weight of those before it: half after 34 visits.
const RETENTION: f32 = 0.98;
/// In ordinary visits. A long one counts for more.
const EXPERIENCE_TO_JUDGE: f32 = 3.0;
/// Typing with this evidence spares an owner's new pointer a step-up, so it must also let it be
/// learned.
const VOUCHES_FOR_A_POINTER: f32 = -0.4;

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Baseline {
    visits: u32,
    profiles: BTreeMap<DeviceClass, Profile>,
    /// These three are keyed by device class, and give their room to the classes in use.
    usuals: Usuals,
    rhythms: Rhythms,
    choices: Choices,
    hours: Hours,
    whereabouts: Whereabouts,
}

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
struct Profile {
    experience: f32,
    styles: Styles,
}

/// What became of a visit.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Standing {
    Decided(Decision),
    /// Shown to be the owner's, by a step-up or a label.
    Confirmed,
}

impl Baseline {
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, StoredError> {
        stored::decode(bytes)
    }

    pub fn to_bytes(&self) -> Vec<u8> {
        stored::encode(self)
    }

    /// How many it has learned from.
    pub fn visits(&self) -> u32 {
        self.visits
    }

    pub fn is_learning(&self) -> bool {
        let profiles = self.profiles.values();
        profiles.map(|profile| profile.experience).sum::<f32>() < EXPERIENCE_TO_JUDGE
    }

    /// The device classes seen so far, and whether behaviour on each is judged yet.
    pub fn device_classes(&self) -> impl Iterator<Item = (DeviceClass, bool)> {
        (self.profiles.iter()).map(|(class, profile)| (*class, profile.can_judge()))
    }

    /// False, with nothing changed, for a visit that was stopped.
    pub fn learn(
        &mut self,
        visit: &Observation,
        standing: Standing,
        population: &Population,
    ) -> bool {
        let trusts_behaviour = match standing {
            Standing::Decided(Decision::Challenge | Decision::Block) => return false,
            // Or an impostor who stays just under the step-up would retrain the baseline.
            Standing::Decided(Decision::Monitor) => !self.doubts_the_hand(visit, population),
            Standing::Decided(Decision::Allow) | Standing::Confirmed => true,
        };
        if trusts_behaviour {
            let profile = self.profiles.entry(visit.class).or_default();
            profile.experience = (profile.experience + visit.experience).min(EXPERIENCE_TO_JUDGE);
            if let Some(style) = &visit.style {
                profile.styles.learn(style, population);
            }
            self.usuals.learn(visit.class, &visit.measures);
            self.rhythms.learn(&visit.beats);
        }
        let trusted = |choice: &&choices::Choice| trusts_behaviour || !choice.is_of_the_hand();
        self.choices.learn(visit.choices.iter().filter(trusted));
        if let Some(at_unix_ms) = visit.at_unix_ms {
            self.hours.learn(at_unix_ms);
        }
        self.whereabouts.learn(&visit.whereabouts);
        self.visits = self.visits.saturating_add(1);
        true
    }

    pub fn compare(
        &self,
        visit: &Observation,
        population: &Population,
        weights: &Weights,
    ) -> Comparison {
        Comparison::new(self.cues(visit, population), weights, self.is_learning())
    }

    fn cues(&self, visit: &Observation, population: &Population) -> Vec<Cue> {
        let mut cues = self.choices.cues(&visit.choices);
        cues.extend(visit.at_unix_ms.and_then(|at| self.hours.cue(at)));
        let knows_the_place = self.choices.knows_the_place(&visit.choices);
        cues.extend(self.whereabouts.cue(&visit.whereabouts, knows_the_place));
        let profile = self.profiles.get(&visit.class);
        match profile.filter(|profile| profile.can_judge() || self.is_learning()) {
            Some(profile) => {
                cues.extend(self.usuals.cues(visit.class, &visit.measures, population));
                cues.extend(self.rhythms.cues(&visit.beats));
                let style = visit.style.as_ref();
                cues.extend(style.and_then(|style| profile.styles.cue(style, population)));
            }
            None => cues.retain(|cue| !cue.feature.part().is_by_device_class()),
        }
        cues.into_iter()
            .filter_map(|cue| cue.weighed(population))
            .collect()
    }

    fn doubts_the_hand(&self, visit: &Observation, population: &Population) -> bool {
        let mut parts = facet::by_part(&self.cues(visit, population));
        parts.retain(|part, _| part.is_of_the_hand());
        let pointer = parts.remove(&Part::Pointer).unwrap_or(0.0);
        let rest: f32 = parts.values().sum();
        !self.is_learning() && pointer + rest > 0.0 && rest > VOUCHES_FOR_A_POINTER
    }
}

impl Profile {
    fn can_judge(&self) -> bool {
        self.experience >= EXPERIENCE_TO_JUDGE
    }
}
