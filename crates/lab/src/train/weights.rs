//! Fits the rules' weights together, so that rules which fire together share their evidence.
//!
//! This is a logistic regression on whole visits, with the models' readings as a fixed offset. Each
//! weight starts from its signal's own, and stays there unless the data says otherwise: no recording
//! holds a browser's environment or a forged record.

use std::collections::BTreeMap;

use kinesic_detect::combine::{STOP, weigh};
use kinesic_detect::signals::{self, Finding, Nature, Signal};
use kinesic_detect::visit::Visit;
use kinesic_detect::{Facts, Model};
use kinesic_wire::VisitRecords;
use rayon::prelude::*;

use super::logistic::sigmoid;
use super::training_set::Example;

/// Stopping a person costs as much as missing this many bots.
const PERSON_COST: f64 = 20.0;
/// How many misjudged visits it takes to move a weight by 1.
const PRIOR_STRENGTH: f64 = 30.0;
const STEPS: usize = 60;

pub fn fit(examples: Vec<&Example>, model: &Model) -> BTreeMap<String, f32> {
    let facts = Facts::default();
    let findings = |it: &&Example| (it.family.is_some(), fired(&it.records, &facts, model));
    let visits: Vec<_> = examples.par_iter().map(findings).collect();
    refine(&visits, |signal| signal.weight)
}

pub fn fired(records: &VisitRecords, facts: &Facts, model: &Model) -> Vec<Finding> {
    let mut findings = signals::measure(&Visit::new(records, facts, model));
    findings.retain(|finding| finding.strength != 0.0);
    findings
}

/// The weights of the rules that fired on these visits, each with whether it is a bot's.
pub fn refine(
    visits: &[(bool, Vec<Finding>)],
    prior: impl Fn(&Signal) -> f32,
) -> BTreeMap<String, f32> {
    let rules = || {
        // Those of touch are set so that no one trait stops a phone, which the gym cannot check.
        signals::all()
            .filter(|signal| matches!(signal.nature, Nature::Ambiguous | Nature::Telling))
            .filter(|signal| {
                !signal.code.starts_with("touch_") && signal.code != "pointer_uniform_taps"
            })
    };
    let mut weights: BTreeMap<&str, f32> =
        rules().map(|signal| (signal.code, prior(signal))).collect();
    let mut fired = BTreeMap::new();
    for _ in 0..STEPS {
        fired = slopes(visits, &weights);
        for signal in rules() {
            let (slope, curvature) = fired.get(signal.code).copied().unwrap_or_default();
            let weight = weights.entry(signal.code).or_default();
            let pull = PRIOR_STRENGTH * f64::from(*weight - prior(signal));
            let step = 0.3 * (slope + pull) / (curvature + PRIOR_STRENGTH);
            // The gym is ours and could be made to show anything, so it may at most double a weight.
            *weight = (*weight - step as f32).clamp(0.0, 2.0 * signal.weight);
        }
    }
    let seen = weights
        .into_iter()
        .filter(|(code, _)| fired.contains_key(code));
    seen.map(|(code, weight)| (code.into(), weight)).collect()
}

/// The loss's first and second derivatives by the weight of each rule that fired.
fn slopes(
    visits: &[(bool, Vec<Finding>)],
    weights: &BTreeMap<&str, f32>,
) -> BTreeMap<&'static str, (f64, f64)> {
    let weight = |finding: &Finding| {
        weights
            .get(finding.signal.code)
            .copied()
            .unwrap_or(finding.signal.weight)
    };
    let mut slopes: BTreeMap<_, (f64, f64)> = BTreeMap::new();
    for (is_bot, findings) in visits {
        let weighed = weigh(findings, weight);
        let stopped = sigmoid(f64::from(
            weighed.iter().map(|(_, evidence)| evidence).sum::<f32>() - STOP,
        ));
        let (cost, target) = if *is_bot {
            (1.0, 1.0)
        } else {
            (PERSON_COST, 0.0)
        };
        for (finding, _) in weighed {
            let strength = f64::from(finding.strength);
            let (slope, curvature) = slopes.entry(finding.signal.code).or_default();
            *slope += cost * (stopped - target) * strength;
            *curvature += cost * stopped * (1.0 - stopped) * strength * strength;
        }
    }
    slopes
}
