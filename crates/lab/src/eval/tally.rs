//! What became of one cohort.

use std::collections::BTreeMap;

use kinesic_detect::signals;
use kinesic_detect::visit::Visit;
use kinesic_detect::{Decision, Facts, Model, combine};
use kinesic_wire::VisitRecords;
use rayon::prelude::*;

use super::{Cohort, Section};

pub struct Tally {
    pub section: Section,
    pub name: String,
    /// The model was fitted without this corpus or family.
    pub left_out: bool,
    pub outcomes: Vec<Outcome>,
}

#[derive(Clone)]
pub struct Outcome {
    pub person: String,
    pub risk: u8,
    pub decision: Decision,
    /// The signals that gave a reason.
    pub fired: Vec<&'static str>,
}

/// A share, with its 95% confidence interval.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Interval {
    pub count: usize,
    pub share: f64,
    pub low: f64,
    pub high: f64,
}

impl Tally {
    pub fn of(cohort: &Cohort, model: &Model) -> Self {
        let facts = Facts::default();
        let outcome = |(person, records): &(String, _)| Outcome::of(person, records, &facts, model);
        Self::new(cohort, cohort.visits.par_iter().map(outcome).collect())
    }

    pub fn new(cohort: &Cohort, outcomes: Vec<Outcome>) -> Self {
        Self {
            section: cohort.section,
            name: cohort.name.clone(),
            left_out: false,
            outcomes,
        }
    }

    /// The tallies of one section as one.
    pub fn pooled(tallies: &[Self]) -> Option<Self> {
        Some(Self {
            name: "all".into(),
            outcomes: tallies
                .iter()
                .flat_map(|tally| tally.outcomes.clone())
                .collect(),
            ..*tallies.first()?
        })
    }

    pub fn people(&self) -> usize {
        kinesic_detect::visit::distinct(self.outcomes.iter().map(|outcome| &outcome.person))
    }

    pub fn stopped(&self) -> Interval {
        self.share(|outcome| outcome.decision.stops())
    }

    pub fn blocked(&self) -> Interval {
        self.share(|outcome| outcome.decision == Decision::Block)
    }

    /// Wilson's interval. One person's visits are not independent, so their number is first
    /// reduced by the design effect of clustering by person.
    pub fn share(&self, counts: impl Fn(&Outcome) -> bool) -> Interval {
        const Z: f64 = 1.96;
        let mut people: BTreeMap<&str, (f64, f64)> = BTreeMap::new();
        for outcome in &self.outcomes {
            let (hits, visits) = people.entry(&outcome.person).or_default();
            *hits += f64::from(u8::from(counts(outcome)));
            *visits += 1.0;
        }
        let count = self
            .outcomes
            .iter()
            .filter(|outcome| counts(outcome))
            .count();
        let visits = self.outcomes.len().max(1) as f64;
        let share = count as f64 / visits;
        let clustered: f64 = people
            .values()
            .map(|(hits, own)| (hits - share * own).powi(2))
            .sum();
        let n = visits / (clustered / (visits * share * (1.0 - share))).max(1.0);
        let centre = (share + Z * Z / (2.0 * n)) / (1.0 + Z * Z / n);
        let radius =
            Z * (share * (1.0 - share) / n + Z * Z / (4.0 * n * n)).sqrt() / (1.0 + Z * Z / n);
        Interval {
            count,
            share,
            low: (centre - radius).max(0.0),
            high: (centre + radius).min(1.0),
        }
    }
}

impl Outcome {
    pub fn of(person: &str, records: &VisitRecords, facts: &Facts, model: &Model) -> Self {
        let visit = Visit::new(records, facts, model);
        let verdict = combine::verdict(&visit, &signals::measure(&visit));
        let codes = signals::all()
            .map(|signal| signal.code)
            .chain([combine::UNKNOWN.code]);
        Self {
            person: person.into(),
            risk: verdict.risk,
            decision: verdict.decision,
            fired: codes
                .filter(|code| verdict.reasons.iter().any(|reason| reason.code == *code))
                .collect(),
        }
    }
}
