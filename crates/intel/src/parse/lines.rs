//! What lists and tables share: comments, titles, and how many bad lines are too many.

use std::borrow::Cow;

use super::{BadFile, BadLine, Summary};

/// One stray line must not freeze a publisher's feed, but a short list is meant to the letter.
const ENTRIES_PER_SKIPPED_LINE: usize = 1000;
const MAX_TITLE_LINES: usize = 10;
const MAX_CELL_LINES: usize = 10;
const SHOWN_CHARS: usize = 60;

/// Why a line gave no entry.
pub enum Unread {
    /// It is part of the format, and says nothing about an address.
    Filler,
    /// Nothing in it resembles an address, so above the first entry it is a title or a header.
    Words,
    Wrong(&'static str),
}

/// Hands each line that is not blank or a comment to `read`.
pub fn read_each(
    text: &str,
    mut read: impl FnMut(&str) -> Result<(), Unread>,
) -> Result<Summary, BadFile> {
    let mut summary = Summary {
        open_ended: !text.ends_with('\n'),
        ..Summary::default()
    };
    let allowed = text.lines().count() / ENTRIES_PER_SKIPPED_LINE;
    let (mut titles, mut last_is_bad) = (0, false);
    for (line, number) in rows(text) {
        last_is_bad = false;
        let problem = match read(&line) {
            Ok(()) => {
                summary.entries += 1;
                continue;
            }
            Err(Unread::Filler) => continue,
            Err(Unread::Words) if summary.entries == 0 && titles < MAX_TITLE_LINES => {
                titles += 1;
                continue;
            }
            Err(Unread::Words) if summary.entries == 0 => return Err(BadFile::NoEntries),
            Err(Unread::Words) => "holds no address, range or AS number",
            Err(Unread::Wrong(problem)) => problem,
        };
        last_is_bad = true;
        summary.skipped.push(BadLine {
            number,
            text: line.chars().take(SHOWN_CHARS).collect(),
            problem,
        });
        if summary.skipped.len() > allowed {
            break;
        }
    }
    match summary.skipped.last() {
        Some(line) if last_is_bad => Err(BadFile::Line(line.clone())),
        _ if summary.entries == 0 => Err(BadFile::NoEntries),
        _ => Ok(summary),
    }
}

/// The text from its first line that is not blank or a comment.
pub fn after_comments(text: &str) -> &str {
    let skipped = text.split_inclusive('\n').take_while(|line| is_blank(line));
    text.get(skipped.map(str::len).sum()..).unwrap_or_default()
}

/// Lines with their numbers. A spreadsheet's cell of several lines is joined into its row.
fn rows(text: &str) -> impl Iterator<Item = (Cow<'_, str>, usize)> {
    let mut lines = text.lines().zip(1..);
    std::iter::from_fn(move || {
        let (line, number) = lines.find(|(line, _)| !is_blank(line))?;
        let mut row = Cow::from(line);
        if leaves_cell_open(line) {
            let mut ahead = lines.clone().take(MAX_CELL_LINES);
            let closing = ahead.position(|(line, _)| has_odd_quotes(line));
            for (more, _) in lines.by_ref().take(closing.map_or(0, |at| at + 1)) {
                row = format!("{row} {more}").into();
            }
        }
        Some((row, number))
    })
}

/// A quote within a cell, as in `19" rack`, opens nothing.
fn leaves_cell_open(line: &str) -> bool {
    let starts_cell = |before: &str| before.is_empty() || before.ends_with([',', ';', '\t']);
    has_odd_quotes(line)
        && (line.replace("\"\"", "").rsplit_once('"'))
            .is_some_and(|(before, _)| starts_cell(before))
}

fn has_odd_quotes(line: &str) -> bool {
    line.matches('"').count() % 2 == 1
}

/// Whether a cell was probably meant as an address.
pub fn resembles_address(cell: &str) -> bool {
    let count = |mark| cell.matches(mark).count();
    (count(".") >= 3 || count("::") > 0 || count(":") > 2)
        && cell.starts_with(|c: char| c.is_ascii_hexdigit())
        && cell.contains(|c: char| c.is_ascii_digit())
}

/// A spreadsheet quotes comments and writes empty rows as bare separators.
fn is_blank(line: &str) -> bool {
    let rest = line.trim_start_matches(|c: char| c.is_whitespace() || ",;|\"".contains(c));
    let start = line.trim_start_matches(|c: char| c.is_whitespace() || c == '"');
    rest.is_empty() || rest.starts_with('#') || start.starts_with("; ") || start.starts_with("//")
}
