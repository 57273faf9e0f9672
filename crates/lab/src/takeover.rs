//! Fits the [`Population`] behind account baselines, and measures how well they tell an account's
//! owner from other people.

mod axes;
mod evidence_weights;
mod figures;
mod links;
mod norms;
mod tasks;

pub use figures::{Figures, Scores, render};
pub use tasks::Task;

use std::collections::BTreeMap;

use kinesic_detect::baseline::{
    Baseline, Comparison, Observation, Population, VisitOutcome, Weights,
};

use self::tasks::{Role, Split};
use crate::recordings::{FOLDS, Recording, map_in_parallel};

/// The people of the public corpora, each as an account in every task that the corpus allows.
pub struct Accounts(Vec<Account>);

struct Account {
    task: Task,
    /// `None` for the people who are held out from fitting.
    fold: Option<usize>,
    visits: BTreeMap<Role, Vec<Observation>>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
#[error("too few people to fit on: it takes the kmt and sapimouse corpora")]
pub struct TooFewPeople;

impl Accounts {
    pub fn to_fit(recordings: impl Iterator<Item = Recording>) -> Self {
        Self::gather(recordings.filter(|recording| recording.fold.is_some()))
    }

    pub fn held_out(recordings: impl Iterator<Item = Recording>) -> Self {
        Self::gather(recordings.filter(|recording| recording.fold.is_none()))
    }

    fn gather(recordings: impl Iterator<Item = Recording>) -> Self {
        let sightings = map_in_parallel(recordings, |recording| {
            let whose = |it| (recording.person.clone(), recording.fold, it);
            tasks::sightings(recording).into_iter().map(whose).collect()
        });
        let mut accounts = BTreeMap::new();
        for (person, fold, (task, role, visit)) in sightings {
            let account = accounts.entry((task, person)).or_insert_with(|| Account {
                task,
                fold,
                visits: BTreeMap::new(),
            });
            let enrolling =
                role == Role::Owner && account.seen(Role::Enrolled).len() < task.enrols();
            let role = if enrolling { Role::Enrolled } else { role };
            account.visits.entry(role).or_default().push(visit);
        }
        let usable = |it: &Account| {
            it.seen(Role::Enrolled)
                .len()
                .min(it.seen(Role::Owner).len())
                > 0
        };
        Self(accounts.into_values().filter(usable).collect())
    }

    pub fn fit(&self) -> Result<Population, TooFewPeople> {
        fit(&Vec::from_iter(&self.0))
    }

    pub fn evaluate(&self, population: &Population) -> Vec<Figures> {
        figures::by_task(scores(&Vec::from_iter(&self.0), population))
    }

    /// Each fold of people, under a population fitted on the others.
    pub fn cross_validate(&self) -> Result<Vec<Figures>, TooFewPeople> {
        let mut all = Vec::new();
        for fold in 0..FOLDS {
            let (unseen, seen): (Vec<_>, Vec<_>) =
                (self.0.iter()).partition(|account| account.fold == Some(fold));
            all.extend(scores(&unseen, &fit(&seen)?));
        }
        Ok(figures::by_task(all))
    }
}

fn fit(accounts: &[&Account]) -> Result<Population, TooFewPeople> {
    let mut population = Population {
        norms: norms::of_features(accounts),
        axes: axes::fit(accounts).ok_or(TooFewPeople)?,
        worths: BTreeMap::new(),
        links: links::fit(accounts),
    };
    if !accounts.iter().any(|account| account.task == Task::Form) {
        return Err(TooFewPeople);
    }
    population.worths = evidence_weights::fit(accounts, &population);
    Ok(population)
}

fn scores(accounts: &[&Account], population: &Population) -> Vec<(Task, Scores)> {
    let scores = |account: &&Account| {
        let mut scores = Scores::default();
        for (is_impostor, comparison) in account.trials(Split::AsRecorded, accounts, population) {
            scores.add(is_impostor, comparison.takeover);
        }
        (account.task, scores)
    };
    accounts.iter().map(scores).collect()
}

impl Account {
    fn seen(&self, role: Role) -> &[Observation] {
        self.visits.get(&role).map_or(&[], Vec::as_slice)
    }

    /// The owner's visits that show how much one person varies.
    fn repeats(&self) -> impl Iterator<Item = &Observation> {
        let first = match self.seen(Role::Piece) {
            [] => self.seen(Role::Enrolled),
            pieces => pieces,
        };
        first.iter().chain(self.seen(Role::Owner))
    }

    /// Whether each visit is an impostor's, and how it compares. None of them is learned.
    fn trials(
        &self,
        split: Split,
        all: &[&Self],
        population: &Population,
    ) -> Vec<(bool, Comparison)> {
        let (enrolled, own) = split.of(self.seen(Role::Enrolled), self.seen(Role::Owner));
        let mut baseline = Baseline::default();
        for visit in enrolled {
            baseline.learn(visit, VisitOutcome::Confirmed, population);
        }
        let (role, count) = self.task.borrows();
        let others = (all.iter()).filter(|it| it.task == self.task && !std::ptr::eq(**it, self));
        let borrowed = others.flat_map(|other| other.seen(role).iter().take(count));
        let impostors = self.seen(Role::Impostor).iter().chain(borrowed);
        let own = own.into_iter().map(|visit| (false, visit));
        (own.chain(impostors.map(|visit| (true, visit))))
            .map(|(label, visit)| {
                (
                    label,
                    baseline.compare(visit, population, &Weights::default()),
                )
            })
            .collect()
    }
}
