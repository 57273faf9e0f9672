//! What each feature's ratio is worth: logistic regression with no negative factor, so that being
//! more like the owner never counts against a visit.

use std::collections::BTreeMap;

use kinesic_detect::baseline::{EvidenceWeight, Facet, Feature, Population};

use super::{Account, Split, Task};

/// The weight of each task's owners, and of its impostors. Equal sides make the result a
/// log-likelihood ratio.
const SIDE_WEIGHT: f64 = 150.0;
/// How firmly a factor stays at its [`prior`] unless the trials say otherwise.
const FIRMNESS: f64 = 30.0;
const SWEEPS: usize = 60;

struct Trial {
    is_impostor: bool,
    weight: f64,
    sums: BTreeMap<Facet, f64>,
}

/// One feature's ratio in each trial that compared it.
type Column = Vec<(usize, f64)>;

pub fn fit(accounts: &[&Account], population: &Population) -> BTreeMap<Feature, EvidenceWeight> {
    let (mut trials, columns) = tabulate(accounts, population);
    let mut fitted = vec![(0.0, 0.0); columns.len()];
    for _ in 0..SWEEPS {
        for ((feature, column), (accusing, excusing)) in columns.iter().zip(&mut fitted) {
            let side = |above| {
                column
                    .iter()
                    .copied()
                    .filter(move |it| (it.1 > 0.0) == above)
            };
            step(*feature, accusing, side(true), &mut trials);
            step(*feature, excusing, side(false), &mut trials);
        }
    }
    let weight = |(accusing, excusing): (f64, f64)| EvidenceWeight {
        accusing: accusing as f32,
        excusing: excusing as f32,
    };
    (columns.into_keys().zip(fitted.into_iter().map(weight))).collect()
}

fn tabulate(
    accounts: &[&Account],
    population: &Population,
) -> (Vec<Trial>, BTreeMap<Feature, Column>) {
    let mut sides = Vec::new();
    let mut sizes = BTreeMap::<_, f64>::new();
    let mut columns = BTreeMap::<_, Column>::new();
    for account in accounts {
        for &(split, share) in account.task.splits() {
            for (is_impostor, comparison) in account.trials(split, accounts, population) {
                for cue in comparison.cues.iter().filter(|cue| cue.feature.is_fitted()) {
                    let column = columns.entry(cue.feature).or_default();
                    column.push((sides.len(), cue.ratio.into()));
                }
                let side = (account.task, split, is_impostor);
                sides.push((side, share));
                *sizes.entry(side).or_default() += 1.0;
            }
        }
    }
    let trial = |(side, share): ((Task, Split, bool), f64)| Trial {
        is_impostor: side.2,
        weight: share * SIDE_WEIGHT / sizes.get(&side).unwrap_or(&1.0),
        sums: BTreeMap::new(),
    };
    (sides.into_iter().map(trial).collect(), columns)
}

/// Most features overlap with several others. Which keys a person prefers overlaps with none.
fn prior(feature: Feature) -> f64 {
    match feature {
        Feature::DigitKeys | Feature::ShiftSide => 0.8,
        _ => 0.25,
    }
}

/// One Gauss-Newton step along one factor.
fn step(
    feature: Feature,
    factor: &mut f64,
    inputs: impl Iterator<Item = (usize, f64)> + Clone,
    trials: &mut [Trial],
) {
    const MAX_STEP: f64 = 0.1;
    let facet = Facet::of(feature);
    let (mut slope, mut curvature) = (FIRMNESS * (*factor - prior(feature)), FIRMNESS);
    for (trial, input) in (inputs.clone()).filter_map(|(at, input)| Some((trials.get(at)?, input)))
    {
        let log_odds: f64 = trial.sums.iter().map(|(it, sum)| it.temper(*sum)).sum();
        let impostor = 1.0 / (1.0 + (-log_odds).exp());
        let input = input * facet.slope(trial.sums.get(&facet).copied().unwrap_or(0.0));
        slope += trial.weight * (impostor - f64::from(u8::from(trial.is_impostor))) * input;
        curvature += trial.weight * impostor * (1.0 - impostor) * input * input;
    }
    let change = (-slope / curvature)
        .clamp(-MAX_STEP, MAX_STEP)
        .max(-*factor);
    *factor += change;
    for (at, input) in inputs {
        if let Some(trial) = trials.get_mut(at) {
            *trial.sums.entry(facet).or_default() += change * input;
        }
    }
}
