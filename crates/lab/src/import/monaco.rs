//! Vinnie Monaco's keystroke recordings: free and fixed text, a row a key.

use std::path::Path;

use super::keyboard::{self, Transition};
use super::layout::Key;
use super::table::{Table, recordings};
use super::{Corpus, Found, stem};

pub fn read(file: &Path) -> Result<Found, String> {
    let table = Table::open(file)?;
    let [user, session, name, down, up] =
        table.columns(["user", "session", "keyname", "timepress", "timerelease"])?;
    let keys = table.rows().map(move |row| {
        let row = row?;
        let visit = (row.text(user)?.to_owned(), row.text(session)?.to_owned());
        let mut key = Key::named(row.text(name)?);
        if key.plain == "Shift" {
            // The recorder has one name for both.
            key.code.clear();
        }
        Ok((
            visit,
            Transition::pair(key, row.number(down)?, row.number(up)?),
        ))
    });
    // A number may mean the same person in both files, so a split must keep it on one side.
    let task = stem(file);
    Ok(Box::new(recordings(keys).map(move |found| {
        let ((user, session), keys) = found?;
        let events = keyboard::events(keys.concat());
        Ok(Corpus::Monaco.trace(&user, &format!("{task}/{session}"), events))
    })))
}
