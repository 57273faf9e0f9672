//! Would adjusting have helped? Fits on the past, and judges the slice that followed.

use std::collections::HashSet;

use kinesic_detect::{Model, Verdict};
use kinesic_engine::offline::judge;
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::{Labelled, classes};
use crate::train::TrainError;

pub const RECALLS: [f64; 4] = [0.5, 0.8, 0.9, 0.95];
/// Slices begin at these fifths of the fraud, which may all be recent.
const FIFTHS: [usize; 3] = [2, 3, 4];
/// Of each class, in a slice's past.
const MIN_PAST: usize = 5;

/// Over all slices together.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Backtest {
    pub slices: usize,
    pub fraud: usize,
    pub people: usize,
    /// Visits left out because their owner was in the past too.
    pub left_out: usize,
    pub current: Figures,
    pub adjusted: Figures,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Figures {
    /// The best precision of any threshold on risk that reaches each of [`RECALLS`].
    pub precision_at_recall: Vec<Point>,
    /// At the default tiers.
    pub fraud_stopped: usize,
    pub people_stopped: usize,
}

#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
pub struct Point {
    pub recall: f64,
    pub precision: f64,
}

struct Judged {
    is_fraud: bool,
    risk: u8,
    stopped: bool,
}

/// `visits` are oldest first, and `fit` makes a model from that many of them.
pub fn run(
    current: &Model,
    visits: &[Labelled],
    fit: impl Fn(usize) -> Result<Model, TrainError>,
) -> Result<Option<Backtest>, TrainError> {
    let (mut before, mut after, mut slices, mut left_out) = (Vec::new(), Vec::new(), 0, 0);
    for (past, slice) in slices_of(visits) {
        let (fraud, people) = classes(past);
        if fraud.min(people) < MIN_PAST {
            continue;
        }
        let unseen = strangers(past, slice);
        before.extend(judge_all(&unseen, current));
        after.extend(judge_all(&unseen, &fit(past.len())?));
        slices += 1;
        left_out += slice.len() - unseen.len();
    }
    let fraud = before.iter().filter(|it| it.is_fraud).count();
    let people = before.len() - fraud;
    Ok((fraud.min(people) > 0).then(|| Backtest {
        slices,
        fraud,
        people,
        left_out,
        current: Figures::of(&before),
        adjusted: Figures::of(&after),
    }))
}

/// Each slice, after all that is strictly earlier.
fn slices_of(visits: &[Labelled]) -> Vec<(&[Labelled], &[Labelled])> {
    let fraud = Vec::from_iter(visits.iter().filter(|it| it.is_fraud));
    let start = |fifths: &usize| {
        let first = fraud.get(fraud.len() * fifths / 5)?;
        Some(visits.partition_point(|it| it.time_unix_ms < first.time_unix_ms))
    };
    let mut edges = Vec::from_iter(FIFTHS.iter().filter_map(start).chain([visits.len()]));
    edges.dedup();
    let spans = edges.iter().zip(edges.iter().skip(1));
    Vec::from_iter(spans.filter_map(|(&from, &to)| Some(visits.get(..to)?.split_at(from))))
}

fn strangers<'a>(past: &[Labelled], slice: &'a [Labelled]) -> Vec<&'a Labelled> {
    let known: HashSet<_> = past.iter().flat_map(|visit| &visit.owners).collect();
    let is_new = |visit: &&Labelled| !visit.owners.iter().any(|owner| known.contains(owner));
    slice.iter().filter(is_new).collect()
}

fn judge_all(visits: &[&Labelled], model: &Model) -> Vec<Judged> {
    let judged = |visit: &&Labelled| {
        let Verdict { risk, decision, .. } = judge(&visit.records, &visit.facts, model);
        Judged {
            is_fraud: visit.is_fraud,
            risk,
            stopped: decision.stops(),
        }
    };
    visits.par_iter().map(judged).collect()
}

impl Figures {
    fn of(judged: &[Judged]) -> Self {
        let count = |is_fraud: bool, counts: &dyn Fn(&Judged) -> bool| {
            let class = judged.iter().filter(|it| it.is_fraud == is_fraud);
            class.filter(|it| counts(it)).count()
        };
        let fraud = count(true, &|_| true) as f64;
        let curve = Vec::from_iter((0..=100).map(|least| {
            [true, false].map(|is_fraud| count(is_fraud, &|it| it.risk >= least) as f64)
        }));
        let point = |recall: f64| {
            let reaching = curve.iter().filter(|[caught, _]| caught / fraud >= recall);
            let precisions = reaching.map(|[caught, wronged]| caught / (caught + wronged));
            let precision = precisions.fold(0.0, f64::max);
            Point { recall, precision }
        };
        Self {
            precision_at_recall: RECALLS.map(point).into(),
            fraud_stopped: count(true, &|it| it.stopped),
            people_stopped: count(false, &|it| it.stopped),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn visits_of_equal_risk_are_stopped_together() {
        let risks = [
            (true, 90),
            (true, 80),
            (false, 60),
            (true, 60),
            (true, 9),
            (false, 9),
        ];
        let judged = risks.map(|(is_fraud, risk)| Judged {
            is_fraud,
            risk,
            stopped: risk > 50,
        });
        let figures = Figures::of(&judged);
        let precisions = Vec::from_iter(figures.precision_at_recall.iter().map(|it| it.precision));
        assert_eq!(precisions, [1.0, 4.0 / 6.0, 4.0 / 6.0, 4.0 / 6.0]);
        assert_eq!((figures.fraud_stopped, figures.people_stopped), (3, 1));
    }
}
