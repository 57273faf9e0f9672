//! Adjusts a model to one site's labels, and keeps what it knew.
//!
//! The models of movement and of typing each gain a few trees, fitted on what they now get wrong.
//! The rules' weights then move from where they stand.

mod backtest;
mod correction;

pub use backtest::{Backtest, Figures, RECALLS};

use std::collections::HashMap;

use kinesic_detect::model::Parameters;
use kinesic_detect::{Facts, Model, signals};
use kinesic_wire::VisitRecords;
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use self::correction::CorrectionData;
use super::{TrainError, weights};

/// Of fraud, and as many again of people.
pub const MIN_LABELS: usize = 20;
/// One busy account must not stand for everyone.
const MAX_PER_OWNER: usize = 3;

pub struct Labelled {
    pub time_unix_ms: u64,
    pub is_fraud: bool,
    /// Whose visit it is, such as an account and a mailbox. Visits that share one are not independent.
    pub owners: Vec<String>,
    pub records: VisitRecords,
    pub facts: Facts,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Report {
    /// The version of the model that was adjusted.
    pub parent: String,
    pub fraud: usize,
    pub people: usize,
    /// `None` if no later slice held both fraud and people.
    pub backtest: Option<Backtest>,
}

/// The backtest's models see only their past. The one returned sees all the labels.
pub fn adapt(
    current: &Model,
    visits: Vec<Labelled>,
    seed: u64,
) -> Result<(Model, Report), TrainError> {
    let visits = thin(visits);
    let (fraud, people) = classes(&visits);
    if fraud.min(people) < MIN_LABELS {
        return Err(TrainError::TooFewLabels { fraud, people });
    }
    let corrections =
        correction::MODALITIES.map(|part| CorrectionData::new(part, current, &visits, seed));
    let fit = |count: usize| {
        let mut parameters = current.parameters().clone();
        for data in &corrections {
            data.apply(count, &mut parameters)?;
        }
        let corrected = Model::new(parameters.clone())?;
        let findings = |it: &Labelled| {
            (
                it.is_fraud,
                weights::fired(&it.records, &it.facts, &corrected),
            )
        };
        let seen: Vec<_> = visits.par_iter().take(count).map(findings).collect();
        let refined = weights::refine(&seen, |signal| current.weight(signal));
        parameters.weights.extend(refined);
        if corrected.parameters() != current.parameters() {
            limit_joint_doubt(&mut parameters);
        }
        Ok(Model::new(parameters)?)
    };
    let report = Report {
        parent: current.version().into(),
        fraud,
        people,
        backtest: backtest::run(current, &visits, fit)?,
    };
    Ok((fit(visits.len())?, report))
}

/// This rule counts on few people being doubtful in both parts. Added trees make more of them so,
/// which the labelled people cannot show, since the trees were fitted to clear them.
fn limit_joint_doubt(parameters: &mut Parameters) {
    for rule in signals::all().filter(|signal| signal.code == "form_neither_part_human") {
        let weight = (parameters.weights.entry(rule.code.into())).or_insert(rule.weight);
        *weight = weight.min(rule.weight / 2.0);
    }
}

/// Oldest first, with only the first few of each owner under each label.
fn thin(mut visits: Vec<Labelled>) -> Vec<Labelled> {
    visits.sort_by_key(|visit| visit.time_unix_ms);
    let mut seen = HashMap::new();
    visits.retain(|visit| {
        let counts = visit.owners.iter().map(|owner| {
            let count = seen.entry((owner.clone(), visit.is_fraud)).or_insert(0);
            *count += 1;
            *count
        });
        counts.max().unwrap_or(0) <= MAX_PER_OWNER
    });
    visits
}

/// How many are fraud, and how many are people.
fn classes(visits: &[Labelled]) -> (usize, usize) {
    let fraud = visits.iter().filter(|visit| visit.is_fraud).count();
    (fraud, visits.len() - fraud)
}
