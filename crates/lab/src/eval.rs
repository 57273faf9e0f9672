//! Measures a model on people who were held out from fitting, and on bots from a seed of their own.

mod campaigns;
mod charts;
mod cohorts;
mod copies;
pub mod report;
pub mod table;
mod tally;

pub use cohorts::{Cohort, Cohorts, Section};
pub use tally::{Interval, Outcome, Tally};

use crate::progress::Progress;
use crate::train::{self, TrainError, TrainingSet};
use kinesic_detect::Model;

pub fn evaluate(cohorts: &Cohorts, model: &Model, progress: &dyn Progress) -> Vec<Tally> {
    progress.stage("scoring", cohorts.all().len() as u64);
    let tally = |cohort| {
        progress.advance();
        Tally::of(cohort, model)
    };
    let (replayed, alone): (Vec<&Cohort>, Vec<_>) = cohorts
        .all()
        .iter()
        .partition(|cohort| cohort.section >= Section::FirstUses);
    let mut tallies: Vec<Tally> = alone.into_iter().map(tally).collect();
    let whole_fills = replayed
        .into_iter()
        .filter(|it| it.section <= Section::Copies);
    tallies.extend(copies::tallies(whole_fills, model));
    tallies.extend(campaigns::tallies(cohorts.all(), model));
    tallies
}

/// Each corpus and each bot family again, under a model fitted without it.
pub fn evaluate_left_out(
    cohorts: &Cohorts,
    training_set: &TrainingSet,
    model: &Model,
    progress: &dyn Progress,
) -> Result<Vec<Tally>, TrainError> {
    let names = training_set.names();
    progress.stage("leaving out", names.len() as u64);
    let mut tallies = Vec::new();
    for name in names {
        let blind = match train::refit_without(model, training_set, &name, &()) {
            Err(TrainError::TooLittle { .. }) => continue,
            blind => blind?,
        };
        for cohort in cohorts
            .all()
            .iter()
            .filter(|cohort| cohort.is_of(&name) && cohort.section < Section::FirstUses)
        {
            tallies.push(Tally {
                left_out: true,
                name: match cohort.section {
                    Section::Tools => format!("{}, without {name}", cohort.name),
                    _ => name.clone(),
                },
                ..Tally::of(cohort, &blind)
            });
        }
        let waves = campaigns::waves(cohorts.all(), |tool| tool.is_of(&name), &blind);
        tallies.extend(waves.into_iter().map(|tally| Tally {
            left_out: true,
            name: format!("{}, without {name}", tally.name),
            ..tally
        }));
        progress.advance();
    }
    tallies.sort_by_key(|tally| tally.section);
    Ok(tallies)
}
