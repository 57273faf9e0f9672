//! Weighted rows for a classifier, and what is done with them on folds of people.

use std::collections::{BTreeMap, BTreeSet};

use kinesic_detect::combine::STOP;
use kinesic_detect::model::Classifier;
use rayon::prelude::*;

use super::boosted::{self, Shape};
use super::training_set::Example;
use super::{TrainError, logistic};
use crate::gym::twins;
use crate::progress::Progress;
use crate::recordings::FOLDS;

/// The published tools have no people of their own, and get the say of a corpus of this many.
const TOOLS_AS_PEOPLE: usize = 12;
/// These bots replay people's strokes. With a full say, they teach the model to doubt any smooth one.
const REPLAYING: [&str; 2] = [twins::BENT, "cursory"];
const REPLAYING_SAY: f64 = 0.3;

pub struct Row<'a> {
    pub example: &'a Example,
    pub inputs: Vec<f32>,
    /// What must not tell bots from people, such as the event rate or the amount of text.
    pub context: [u8; 3],
    pub weight: f64,
}

/// Weighted log loss on people and bots that each classifier did not see.
#[derive(Debug, Clone)]
pub struct Comparison {
    pub name: &'static str,
    pub logistic_loss: f64,
    pub boosted_loss: f64,
}

/// The better kind of classifier.
pub struct Chosen {
    pub on_all: Classifier,
    /// Each was fitted without its fold.
    pub by_fold: Vec<Classifier>,
    pub comparison: Comparison,
}

impl<'a> Row<'a> {
    pub fn new(example: &'a Example, inputs: Vec<f32>, context: [u8; 3]) -> Self {
        Self {
            example,
            inputs,
            context,
            weight: 1.0,
        }
    }

    pub fn is_bot(&self) -> bool {
        self.example.family.is_some()
    }
}

/// Gives each corpus a say by the root of its number of people, and its bot families as much between
/// them. Then makes bots and people equally common in every context.
pub fn balance<'a>(rows: &mut [Row<'a>]) {
    let group = |row: &Row<'a>| (row.example.source, row.example.family.as_deref());
    let mut sizes: BTreeMap<_, f64> = BTreeMap::new();
    let mut sources: BTreeMap<_, (BTreeSet<&str>, BTreeSet<&str>)> = BTreeMap::new();
    for row in rows.iter() {
        *sizes.entry(group(row)).or_default() += 1.0;
        let (people, families) = sources.entry(row.example.source).or_default();
        match &row.example.family {
            Some(family) => families.insert(family),
            None => people.insert(&row.example.person),
        };
    }
    for row in rows.iter_mut() {
        let counts = sources
            .get(row.example.source)
            .map(|(people, families)| (people.len(), families.len()));
        let (people, families) = counts.unwrap_or_default();
        let groups = if row.is_bot() { families as f64 } else { 1.0 };
        let people = if row.example.source == "tools" {
            TOOLS_AS_PEOPLE
        } else {
            people
        };
        row.weight =
            (people.max(1) as f64).sqrt() / groups / sizes.get(&group(row)).unwrap_or(&1.0);
        if row
            .example
            .family
            .as_deref()
            .is_some_and(|family| REPLAYING.contains(&family))
        {
            row.weight *= REPLAYING_SAY;
        }
    }
    let mut contexts: BTreeMap<_, (f64, f64)> = BTreeMap::new();
    for row in rows.iter() {
        let (human, bot) = contexts.entry(row.context).or_default();
        *(if row.is_bot() { bot } else { human }) += row.weight;
    }
    for row in rows.iter_mut() {
        let (human, bot) = contexts.get(&row.context).copied().unwrap_or_default();
        row.weight *= (human * bot).sqrt() / if row.is_bot() { bot } else { human };
    }
    let mean = rows.iter().map(|row| row.weight).sum::<f64>() / rows.len() as f64;
    rows.iter_mut()
        .for_each(|row| row.weight = row.weight / mean + 1e-6);
}

pub fn choose(
    name: &'static str,
    rows: &[Row<'_>],
    shape: &Shape,
    progress: &dyn Progress,
) -> Result<Chosen, TrainError> {
    progress.stage(&format!("fitting the {name} model"), FOLDS as u64 + 1);
    // No row is in fold `FOLDS`, so the last pair is fitted on them all.
    let fitted = (0..=FOLDS).into_par_iter().map(|fold| {
        let seen: Vec<&Row<'_>> = rows.iter().filter(|row| row.example.fold != fold).collect();
        let pair = (logistic::fit(&seen), boosted::fit(&seen, shape)?);
        progress.advance();
        Ok(pair)
    });
    let (logistic, boosted): (Vec<_>, Vec<_>) = fitted.collect::<Result<_, TrainError>>()?;
    let comparison = Comparison {
        name,
        logistic_loss: loss(rows, &logistic),
        boosted_loss: loss(rows, &boosted),
    };
    let mut by_fold = if comparison.boosted_loss < comparison.logistic_loss {
        boosted
    } else {
        logistic
    };
    Ok(Chosen {
        on_all: by_fold.pop().unwrap_or_default(),
        by_fold,
        comparison,
    })
}

impl Chosen {
    /// The factor on the log-odds at which `share` of unseen people reach [`STOP`].
    pub fn calibrate(&self, rows: &[Row<'_>], share: f64) -> f32 {
        let people = rows.iter().filter(|row| !row.is_bot());
        let mut scored: Vec<_> = people
            .map(|row| (unseen_log_odds(row, &self.by_fold), row.weight))
            .collect();
        scored.sort_by(|(a, _), (b, _)| b.total_cmp(a));
        let mut left = share * scored.iter().map(|(_, weight)| weight).sum::<f64>();
        let limit = scored.iter().find(|(_, weight)| {
            left -= weight;
            left < 0.0
        });
        // However well the classes part, a visit must look like a bot before it is stopped.
        STOP / limit.map_or(STOP, |(log_odds, _)| log_odds.max(STOP / 3.0))
    }
}

fn loss(rows: &[Row<'_>], by_fold: &[Classifier]) -> f64 {
    let losses = rows.iter().map(|row| {
        let log_odds = f64::from(unseen_log_odds(row, by_fold));
        row.weight
            * (if row.is_bot() { -log_odds } else { log_odds })
                .exp()
                .ln_1p()
    });
    losses.sum::<f64>() / rows.len() as f64
}

fn unseen_log_odds(row: &Row<'_>, by_fold: &[Classifier]) -> f32 {
    by_fold
        .get(row.example.fold)
        .map_or(0.0, |classifier| classifier.log_odds(&row.inputs))
}

/// The step of a logarithmic scale that `value` is on, with `per_doubling` steps to each doubling.
pub fn step(value: f32, per_doubling: f32) -> u8 {
    (value.max(1.0).log2() * per_doubling) as u8
}
