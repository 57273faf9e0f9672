//! Judging visits that no request came with: traces, and the examples that a model is tested on.

use std::collections::HashMap;

use kinesic_detect::baseline::{Baseline, Comparison, Context, Observation, Population, Weights};
use kinesic_detect::{Facts, Model, Verdict, measure};
use kinesic_policy::Policy;
use kinesic_wire::VisitRecords;

use crate::assess::decide::Subject;
use crate::baseline;
use crate::record::{Header, RecordedFacts};

/// The accounts of one file of traces.
pub struct Baselines {
    population: Population,
    by_account: HashMap<String, Baseline>,
}

/// What a site with the default policy would answer, given a valid token.
pub fn judge(records: &VisitRecords, facts: &Facts, model: &Model) -> Verdict {
    let subject = Subject {
        header: &Header::default(),
        records,
        facts: &RecordedFacts::default(),
        token_error: None,
        takeover: None,
    };
    let (policy, findings) = (Policy::default(), measure(records, facts, model));
    let decided = subject.decide(&policy, |tuning| findings.verdict(tuning));
    Verdict {
        decision: decided.ruling.decision,
        ..decided.verdict
    }
}

impl Baselines {
    pub fn new(population: Population) -> Self {
        Self {
            population,
            by_account: HashMap::new(),
        }
    }

    /// Compares the visit with those enrolled before it, and only then enrols it, if asked to.
    /// `None` if the account has no baseline yet.
    pub fn compare(
        &mut self,
        account: &str,
        visit: &VisitRecords,
        enroll: bool,
    ) -> Option<Comparison> {
        let seen = Observation::new(&visit.records, &Context::default());
        let compare = |it: &Baseline| it.compare(&seen, &self.population, &Weights::default());
        let comparison = self.by_account.get(account).map(compare);
        if enroll {
            let baseline = self.by_account.entry(account.into()).or_default();
            baseline::confirm(baseline, &seen, &self.population);
        }
        comparison
    }
}
