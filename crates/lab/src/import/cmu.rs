//! The CMU keystroke benchmark (Killourhy and Maxion 2009): a row for each entry of one password.

use std::path::Path;

use super::table::{Row, Table};
use super::{Corpus, Found};
use crate::trace::{EventType, Trace, TraceEvent};

/// The name in the columns, `key` and `code`. Shift itself was not recorded.
const KEYS: [(&str, &str, &str); 11] = [
    ("period", ".", "Period"),
    ("t", "t", "KeyT"),
    ("i", "i", "KeyI"),
    ("e", "e", "KeyE"),
    ("five", "5", "Digit5"),
    ("Shift.r", "R", "KeyR"),
    ("o", "o", "KeyO"),
    ("a", "a", "KeyA"),
    ("n", "n", "KeyN"),
    ("l", "l", "KeyL"),
    ("Return", "Enter", "Enter"),
];

/// The columns of a key's hold time, and of the time since the previous key's press.
type Timing = (usize, Option<usize>);

pub fn read(file: &Path) -> Result<Found, String> {
    let table = Table::open(file)?;
    let names = table.columns(["subject", "sessionIndex", "rep"])?;
    let column = |name: String| table.columns([&name]).map(|[column]| column);
    let mut timings = Vec::new();
    let mut previous = None;
    for (name, ..) in KEYS {
        let gap = previous
            .replace(name)
            .map(|previous| column(format!("DD.{previous}.{name}")));
        timings.push((column(format!("H.{name}"))?, gap.transpose()?));
    }
    Ok(Box::new(
        table.rows().map(move |row| entry(&row?, names, &timings)),
    ))
}

fn entry(
    row: &Row,
    [subject, session, repetition]: [usize; 3],
    timings: &[Timing],
) -> Result<Trace, String> {
    let mut events = Vec::new();
    let mut down_s = 0.0;
    for ((_, key, code), (hold, gap)) in KEYS.into_iter().zip(timings) {
        down_s += gap.map_or(Ok(0.0), |gap| row.number(gap))?;
        let up_s = down_s + row.number(*hold)?;
        events.extend(
            [(down_s, EventType::KeyDown), (up_s, EventType::KeyUp)].map(|(s, kind)| TraceEvent {
                key: Some(key.into()),
                code: Some(code.into()),
                ..TraceEvent::new(s * 1e3, kind)
            }),
        );
    }
    let visit = format!("{}/{}", row.text(session)?, row.text(repetition)?);
    Ok(Corpus::Cmu.trace(row.text(subject)?, &visit, events))
}
