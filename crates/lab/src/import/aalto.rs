//! The 136M Keystrokes dataset (Dhakal et al. 2018): a file a typist, a row a key.

use std::path::Path;

use super::keyboard::{self, Transition};
use super::layout::Key;
use super::table::{Row, Table, recordings};
use super::{Corpus, Found};

const COLUMNS: [&str; 6] = [
    "PARTICIPANT_ID",
    "TEST_SECTION_ID",
    "PRESS_TIME",
    "RELEASE_TIME",
    "LETTER",
    "KEYCODE",
];

pub fn read(file: &Path) -> Result<Found, String> {
    let table = Table::open(file)?;
    let (columns, width) = (table.columns(COLUMNS)?, table.header.len());
    // The published files have broken rows, so those are skipped without complaint.
    let keys = table.rows().filter_map(move |row| match row {
        Ok(row) if row.width() == width => keystroke(&row, columns).ok().map(Ok),
        Ok(_) => None,
        Err(cause) => Some(Err(cause)),
    });
    Ok(Box::new(recordings(keys).map(|found| {
        let ((typist, sentence), keys) = found?;
        Ok(Corpus::Aalto.trace(&typist, &sentence, keyboard::events(keys.concat())))
    })))
}

fn keystroke(
    row: &Row,
    columns: [usize; 6],
) -> Result<((String, String), Vec<Transition>), String> {
    let [typist, sentence, down, up, letter, key_code] = columns;
    let (letter, key_code) = (row.text(letter)?, row.number(key_code)? as u32);
    let key = Key::numbered(key_code).unwrap_or_else(|| Key::named("Unidentified"));
    // `LETTER` often belongs to a neighbouring row, so it counts only where `KEYCODE` agrees.
    let agrees = key.is_letter() && letter.eq_ignore_ascii_case(&key.plain);
    let capital = agrees.then(|| letter == key.shifted);
    let mut pair = Transition::pair(key, row.number(down)?, row.number(up)?);
    pair.iter_mut().for_each(|step| step.capital = capital);
    Ok(((row.text(typist)?.into(), row.text(sentence)?.into()), pair))
}
