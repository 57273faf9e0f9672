//! Error rates from the `takeover` of owners' and impostors' visits.

use std::collections::BTreeMap;

use kinesic_detect::Tiers;

use super::Task;

#[derive(Debug, Clone, Default)]
pub struct Scores {
    owners: Vec<f64>,
    impostors: Vec<f64>,
}

#[derive(Debug, Clone)]
pub struct Figures {
    pub task: Task,
    pub accounts: usize,
    /// All accounts together, so under one threshold.
    pub pooled: Scores,
    /// The mean of each account's, under a threshold of its own.
    pub mean_equal_error_rate: f64,
}

pub(super) fn by_task(accounts: Vec<(Task, Scores)>) -> Vec<Figures> {
    let mut tasks = BTreeMap::<Task, Vec<Scores>>::new();
    for (task, scores) in accounts
        .into_iter()
        .filter(|(_, it)| !it.impostors.is_empty())
    {
        tasks.entry(task).or_default().push(scores);
    }
    let figures = |(task, accounts): (Task, Vec<Scores>)| Figures {
        task,
        accounts: accounts.len(),
        mean_equal_error_rate: accounts.iter().map(Scores::equal_error_rate).sum::<f64>()
            / accounts.len() as f64,
        pooled: Scores {
            owners: accounts.iter().flat_map(|it| it.owners.clone()).collect(),
            impostors: accounts
                .iter()
                .flat_map(|it| it.impostors.clone())
                .collect(),
        },
    };
    tasks.into_iter().map(figures).collect()
}

impl Scores {
    pub fn add(&mut self, is_impostor: bool, takeover: f64) {
        match is_impostor {
            true => self.impostors.push(takeover),
            false => self.owners.push(takeover),
        }
    }

    /// Where the share of owners stopped meets the share of impostors let in, between two
    /// thresholds if need be.
    pub fn equal_error_rate(&self) -> f64 {
        let curve = self.curve();
        let mut segments = curve.iter().zip(curve.iter().skip(1));
        let crossing = segments.find(|(_, (stopped, missed))| stopped >= missed);
        crossing.map_or(0.5, |(from, to)| {
            let (before, after) = (from.1 - from.0, to.0 - to.1);
            from.0 + (to.0 - from.0) * before / (before + after)
        })
    }

    /// The chance that an impostor's visit scores above an owner's. A tie counts half.
    pub fn area_under_curve(&self) -> f64 {
        let curve = self.curve();
        let segments = curve.iter().zip(curve.iter().skip(1));
        (segments.map(|(from, to)| (to.0 - from.0) * (1.0 - (from.1 + to.1) / 2.0))).sum()
    }

    /// The shares of owners and of impostors, at the default tiers.
    pub fn stepped_up(&self) -> (f64, f64) {
        let stops = |it: &&f64| {
            Tiers::default()
                .decision((**it * 100.0).round() as u8)
                .stops()
        };
        let share = |all: &[f64]| all.iter().filter(stops).count() as f64 / all.len() as f64;
        (share(&self.owners), share(&self.impostors))
    }

    /// The shares of owners stopped and of impostors let in, as the threshold falls.
    fn curve(&self) -> Vec<(f64, f64)> {
        let owners = self.owners.iter().map(|score| (*score, false));
        let mut all = Vec::from_iter(owners.chain(self.impostors.iter().map(|it| (*it, true))));
        all.sort_by(|a, b| b.0.total_cmp(&a.0));
        let (mut stopped, mut missed) = (0, self.impostors.len());
        let mut curve = vec![(0.0, 1.0)];
        for tied in all.chunk_by(|a, b| a.0 == b.0) {
            let impostors = tied.iter().filter(|(_, is_impostor)| *is_impostor).count();
            (stopped, missed) = (stopped + tied.len() - impostors, missed - impostors);
            curve.push((
                stopped as f64 / self.owners.len() as f64,
                missed as f64 / self.impostors.len() as f64,
            ));
        }
        curve
    }
}

/// As a Markdown table.
pub fn render(figures: &[Figures]) -> String {
    const COLUMNS: [&str; 8] = [
        "Accounts",
        "Owner visits",
        "Impostor visits",
        "  EER",
        "Mean EER",
        "  AUC",
        "Owners stepped up",
        "Impostors stepped up",
    ];
    let line = |title: &str, cells: [String; 8]| {
        let cells =
            (cells.iter().zip(COLUMNS)).map(|(cell, head)| format!(" {cell:>0$} |", head.len()));
        format!("| {title:28} |{}\n", String::from_iter(cells))
    };
    let row = |it: &Figures| {
        let (owners, impostors) = it.pooled.stepped_up();
        let cells = [
            it.accounts.to_string(),
            it.pooled.owners.len().to_string(),
            it.pooled.impostors.len().to_string(),
            format!("{:.3}", it.pooled.equal_error_rate()),
            format!("{:.3}", it.mean_equal_error_rate),
            format!("{:.3}", it.pooled.area_under_curve()),
            format!("{:.1}%", 100.0 * owners),
            format!("{:.1}%", 100.0 * impostors),
        ];
        line(it.task.title(), cells)
    };
    let rule = COLUMNS.map(|head| "-".repeat(head.len() - 1) + ":");
    let head = line("", COLUMNS.map(String::from)) + &line(&"-".repeat(28), rule);
    head + &String::from_iter(figures.iter().map(row))
}
