//! What an account's baseline learns, and when.

use kinesic_detect::Decision;
use kinesic_detect::baseline::{Baseline, Comparison, Observation, Population, VisitOutcome};
use serde::{Deserialize, Serialize};

use crate::record::Header;

/// A visit that was compared with its account's baseline.
#[derive(Debug, Clone)]
pub struct BaselineEffect {
    pub observation: Observation,
    pub comparison: Comparison,
    /// One that stops leaves the visit unlearned until it is confirmed.
    pub decision: Decision,
}

/// The last visit in an account's name, learned or not, against the baseline as it was before.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct LatestVisit {
    pub assessment: String,
    pub time_unix_ms: u64,
    pub comparison: Comparison,
}

impl BaselineEffect {
    /// Returns the observation if it was not learned, and so must be kept for [`confirm`].
    pub fn teach(&self, baseline: &mut Baseline, population: &Population) -> Option<&Observation> {
        let outcome = VisitOutcome::Decided(self.decision);
        (!baseline.learn(&self.observation, outcome, population)).then_some(&self.observation)
    }

    pub fn latest_visit(&self, assessment: &Header) -> LatestVisit {
        LatestVisit {
            assessment: assessment.id.clone(),
            time_unix_ms: assessment.time_unix_ms,
            comparison: self.comparison.clone(),
        }
    }
}

/// Learns a visit that is known to be the owner's.
pub fn confirm(baseline: &mut Baseline, visit: &Observation, population: &Population) {
    baseline.learn(visit, VisitOutcome::Confirmed, population);
}
