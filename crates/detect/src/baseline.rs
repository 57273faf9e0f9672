//! What is usual for one account, and how unlike that a visit is.
//!
//! A visit becomes an [`Observation`]. A [`Baseline`] sets each of its [`Feature`]s against the
//! owner's past and against a [`Population`] of other people, which gives a log-likelihood ratio.
//! A [`Comparison`] adds those up.

mod choices;
mod comparison;
mod context;
mod countries;
mod dimension;
mod facet;
mod feature;
mod feature_stats;
mod hours;
mod latent_factors;
mod measure;
mod observation;
mod population;
mod rhythm;
mod stored;
mod style;
mod table;
mod travel;

pub use crate::compat::baseline::*;
pub use comparison::{Comparison, Cue, TakeoverReason};
pub use context::{Context, Coordinates, DeviceClass};
pub use dimension::{Dimension, Weights};
pub use facet::Facet;
pub use feature::Feature;
pub use feature_stats::Sample;
pub use observation::Observation;
pub use population::{Axis, EvidenceWeight, Fit, Link, Norm, Population};
pub use stored::StoredError;
pub use style::{STYLE_MEASURES, Style};

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use self::choices::Choices;
use self::feature_stats::FeatureStats;
use self::hours::Hours;
use self::rhythm::Rhythms;
use self::style::Styles;
use self::travel::Locations;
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
    feature_stats: FeatureStats,
    rhythms: Rhythms,
    choices: Choices,
    hours: Hours,
    locations: Locations,
}

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
struct Profile {
    experience: f32,
    styles: Styles,
}

/// What became of a visit.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum VisitOutcome {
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
        outcome: VisitOutcome,
        population: &Population,
    ) -> bool {
        let trusts_behaviour = match outcome {
            VisitOutcome::Decided(Decision::Challenge | Decision::Block) => return false,
            // Or an impostor who stays just under the step-up would retrain the baseline.
            VisitOutcome::Decided(Decision::Monitor) => !self.doubts_biometrics(visit, population),
            VisitOutcome::Decided(Decision::Allow) | VisitOutcome::Confirmed => true,
        };
        if trusts_behaviour {
            let profile = self.profiles.entry(visit.class).or_default();
            profile.experience = (profile.experience + visit.experience).min(EXPERIENCE_TO_JUDGE);
            if let Some(style) = &visit.style {
                profile.styles.learn(style, population);
            }
            self.feature_stats.learn(visit.class, &visit.measures);
            self.rhythms.learn(&visit.key_timings);
        }
        let trusted = |choice: &&choices::Choice| trusts_behaviour || !choice.is_biometric();
        self.choices.learn(visit.choices.iter().filter(trusted));
        if let Some(at_unix_ms) = visit.at_unix_ms {
            self.hours.learn(at_unix_ms);
        }
        self.locations.learn(&visit.locations);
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
        cues.extend(self.locations.cue(&visit.locations, knows_the_place));
        let profile = self.profiles.get(&visit.class);
        match profile.filter(|profile| profile.can_judge() || self.is_learning()) {
            Some(profile) => {
                cues.extend(
                    self.feature_stats
                        .cues(visit.class, &visit.measures, population),
                );
                cues.extend(self.rhythms.cues(&visit.key_timings));
                let style = visit.style.as_ref();
                cues.extend(style.and_then(|style| profile.styles.cue(style, population)));
            }
            None => cues.retain(|cue| !cue.feature.part().is_by_device_class()),
        }
        cues.into_iter()
            .filter_map(|cue| cue.weighed(population))
            .collect()
    }

    fn doubts_biometrics(&self, visit: &Observation, population: &Population) -> bool {
        let mut parts = facet::by_part(&self.cues(visit, population));
        parts.retain(|part, _| part.is_biometric());
        let pointer = parts.remove(&Dimension::Pointer).unwrap_or(0.0);
        let rest: f32 = parts.values().sum();
        !self.is_learning() && pointer + rest > 0.0 && rest > VOUCHES_FOR_A_POINTER
    }
}

impl Profile {
    fn can_judge(&self) -> bool {
        self.experience >= EXPERIENCE_TO_JUDGE
    }
}
