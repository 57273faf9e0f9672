//! Reads delimited text, and gathers its rows into recordings.

use std::path::Path;

use super::describe;
use crate::text::{Line, Lines};

const MAX_RECORDING_ROWS: usize = 250_000;

pub struct Table {
    lines: Lines,
    separator: char,
    pub header: Vec<String>,
}

pub struct Row {
    number: u64,
    cells: Vec<String>,
}

impl Table {
    pub fn open(file: &Path) -> Result<Self, String> {
        let mut lines = Lines::open(file).map_err(describe)?;
        let first = lines.next().ok_or("it is empty")?.map_err(describe)?;
        // Not semicolons: where spreadsheets use those, 1.234 may mean 1234.
        let separator = if first.text.contains('\t') { '\t' } else { ',' };
        let header = Row::split(&first, separator).cells;
        Ok(Self {
            lines,
            separator,
            header,
        })
    }

    pub fn columns<const N: usize>(&self, names: [&str; N]) -> Result<[usize; N], String> {
        let mut columns = [0; N];
        for (column, name) in columns.iter_mut().zip(names) {
            *column = (self
                .header
                .iter()
                .position(|cell| cell.eq_ignore_ascii_case(name)))
            .ok_or_else(|| format!("its first line has no column `{name}`"))?;
        }
        Ok(columns)
    }

    pub fn rows(self) -> impl Iterator<Item = Result<Row, String>> {
        (self.lines).map(move |line| Ok(Row::split(&line.map_err(describe)?, self.separator)))
    }
}

impl Row {
    pub fn width(&self) -> usize {
        self.cells.len()
    }

    pub fn text(&self, column: usize) -> Result<&str, String> {
        let cell = self.cells.get(column).map(String::as_str);
        cell.ok_or_else(|| self.fault(column, "is missing"))
    }

    pub fn number(&self, column: usize) -> Result<f64, String> {
        let number = self.text(column)?.parse().ok();
        (number.filter(|number: &f64| number.abs() < 1e15))
            .ok_or_else(|| self.fault(column, "is not a usable number"))
    }

    pub fn fault(&self, column: usize, cause: &str) -> String {
        format!("line {}: column {} {cause}", self.number, column + 1)
    }

    /// Quotes never hide a separator in these recordings, and Aalto's are part of the text.
    fn split(line: &Line, separator: char) -> Self {
        let cells = line.text.split(separator).map(|cell| {
            let cell = cell.trim();
            let quoted = cell.strip_prefix('"').and_then(|c| c.strip_suffix('"'));
            quoted.unwrap_or(cell).into()
        });
        Self {
            number: line.number,
            cells: cells.collect(),
        }
    }
}

/// Gathers consecutive rows that have the same key. Errors pass through without ending a group.
pub fn recordings<K: PartialEq, T>(
    mut rows: impl Iterator<Item = Result<(K, T), String>>,
) -> impl Iterator<Item = Result<(K, Vec<T>), String>> {
    let mut open: Option<(K, Vec<T>)> = None;
    std::iter::from_fn(move || {
        let done = loop {
            match (rows.next(), &mut open) {
                (None, _) => break open.take()?,
                (Some(Err(cause)), _) => return Some(Err(cause)),
                (Some(Ok((key, row))), Some((open_key, group))) if key == *open_key => {
                    group.extend((group.len() <= MAX_RECORDING_ROWS).then_some(row));
                }
                (Some(Ok((key, row))), _) => {
                    if let Some(done) = open.replace((key, vec![row])) {
                        break done;
                    }
                }
            }
        };
        Some(if done.1.len() > MAX_RECORDING_ROWS {
            Err(format!(
                "a recording has more than {MAX_RECORDING_ROWS} rows"
            ))
        } else {
            Ok(done)
        })
    })
}
