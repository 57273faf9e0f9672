//! How each group fared.

use std::collections::BTreeMap;
use std::fmt;

use kinesic_detect::{Decision, Verdict};

use super::abusers::CAREFUL;
use super::world::Submission;

const FIRST_COUNTED_ACCOUNT: usize = 5;

#[derive(Default)]
pub struct Figures {
    people: BTreeMap<&'static str, Row>,
    abusers: BTreeMap<&'static str, Row>,
}

#[derive(Default)]
struct Row {
    submissions: u32,
    monitored: u32,
    stopped: u32,
    blocked: u32,
    /// The strongest reason of each stop.
    causes: BTreeMap<String, u32>,
}

impl Figures {
    pub fn add(&mut self, submission: &Submission, verdict: &Verdict) {
        let rows = match submission.nth {
            None => &mut self.people,
            Some(FIRST_COUNTED_ACCOUNT..) => &mut self.abusers,
            Some(_) => return,
        };
        let row = rows.entry(submission.group).or_default();
        row.submissions += 1;
        row.monitored += u32::from(verdict.decision == Decision::Monitor);
        row.blocked += u32::from(verdict.decision == Decision::Block);
        if verdict.decision.stops() {
            row.stopped += 1;
            *row.causes
                .entry(verdict.reasons[0].code.clone())
                .or_default() += 1;
        }
    }

    /// Without those who reuse nothing: their submissions are a stranger's in every field.
    pub fn abusers_stopped(&self) -> f64 {
        let traceable = self.abusers.iter().filter(|(group, _)| **group != CAREFUL);
        stopped(traceable.map(|(_, row)| row))
    }

    pub fn all_abusers_stopped(&self) -> f64 {
        stopped(self.abusers.values())
    }

    pub fn people_stopped(&self) -> f64 {
        stopped(self.people.values())
    }
}

fn stopped<'a>(rows: impl Iterator<Item = &'a Row>) -> f64 {
    let sum = |(stopped, all), row: &Row| (stopped + row.stopped, all + row.submissions);
    let (stopped, all) = rows.fold((0, 0), sum);
    f64::from(stopped) / f64::from(all)
}

impl fmt::Display for Figures {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(
            f,
            "{:32}   count  monitor  stopped  blocked  first reasons",
            ""
        )?;
        for (group, row) in self.people.iter().chain(&self.abusers) {
            write!(f, "{group:32}{:8}", row.submissions)?;
            for count in [row.monitored, row.stopped, row.blocked] {
                write!(
                    f,
                    "{:8.2}%",
                    100.0 * f64::from(count) / f64::from(row.submissions)
                )?;
            }
            writeln!(f, "  {:?}", row.causes)?;
        }
        let totals = [
            ("people (at most 1%)", self.people_stopped()),
            (
                "abusers who reuse something (at least 95%)",
                self.abusers_stopped(),
            ),
            ("all abusers", self.all_abusers_stopped()),
        ];
        (totals.into_iter())
            .try_for_each(|(who, share)| writeln!(f, "stopped, of {who}: {:.2}%", 100.0 * share))
    }
}
