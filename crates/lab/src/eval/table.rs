//! The results as Markdown tables, which read well in a terminal too.

use std::fmt::Write;

use super::{Interval, Tally};

pub const COLUMNS: [&str; 6] = ["", "Visits", "People", "Stopped", "95% interval", "Blocked"];

pub fn render(tallies: &[Tally]) -> String {
    let mut text = String::new();
    for (title, rows) in sections(tallies) {
        let width = rows.iter().map(|[name, ..]| name.len()).max().unwrap_or(0);
        let line = |[name, visits, people, stopped, interval, blocked]: &[String; 6]| {
            format!(
                "| {name:width$} | {visits:>6} | {people:>6} | {stopped:>16} | {interval:>14} | {blocked:>16} |\n"
            )
        };
        let rule = format!(
            "|{}|-------:|-------:|{2}:|{}:|{2}:|\n",
            "-".repeat(width + 2),
            "-".repeat(15),
            "-".repeat(17)
        );
        let rows: String = rows.iter().map(line).collect();
        // Writing to a string cannot fail.
        let _ = write!(
            text,
            "{title}\n\n{}{rule}{rows}\n",
            line(&COLUMNS.map(String::from))
        );
    }
    text
}

/// Each section's title and rows, with a last row for all of it.
pub fn sections(tallies: &[Tally]) -> Vec<(String, Vec<[String; 6]>)> {
    let section = |tallies: &[Tally]| {
        let all = Tally::pooled(tallies)?;
        let suffix = if all.left_out {
            ", each under a model fitted without it"
        } else {
            ""
        };
        let rows = tallies
            .iter()
            .chain((tallies.len() > 1).then_some(&all))
            .map(row);
        Some((format!("{}{suffix}", all.section.title()), rows.collect()))
    };
    tallies
        .chunk_by(|a, b| (a.section, a.left_out) == (b.section, b.left_out))
        .filter_map(section)
        .collect()
}

fn row(tally: &Tally) -> [String; 6] {
    let counted = |part: Interval| format!("{} ({:.2}%)", part.count, 100.0 * part.share);
    let stopped = tally.stopped();
    [
        tally
            .name
            .replace(|c: char| c.is_control() || c == '|', " "),
        tally.outcomes.len().to_string(),
        if tally.section.is_people() {
            tally.people().to_string()
        } else {
            String::new()
        },
        counted(stopped),
        format!("{:.2}-{:.2}%", 100.0 * stopped.low, 100.0 * stopped.high),
        counted(tally.blocked()),
    ]
}
