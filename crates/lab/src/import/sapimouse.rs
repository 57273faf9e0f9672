//! SapiMouse (Antal, Fejér and Buza 2021): a folder a person, a CSV file a session.

use std::path::Path;

use super::table::{Table, recordings};
use super::{Corpus, Found, folder, pointer, stem};
use crate::trace::{EventType, TraceEvent};

pub fn read(file: &Path) -> Result<Found, String> {
    let table = Table::open(file)?;
    let [time, button, state, x, y] =
        table.columns(["client timestamp", "button", "state", "x", "y"])?;
    let events = table.rows().map(move |row| {
        let row = row?;
        let kind = match row.text(state)? {
            "Move" | "Drag" => EventType::PointerMove,
            "Pressed" => EventType::PointerDown,
            "Released" => EventType::PointerUp,
            _ => return Err(row.fault(state, "is not a known state")),
        };
        let button = match row.text(button)? {
            _ if kind == EventType::PointerMove => None,
            "Left" => Some(0),
            "Right" => Some(2),
            _ => Some(1),
        };
        let position = Some((row.number(x)?, row.number(y)?));
        Ok((
            (),
            TraceEvent {
                button,
                ..pointer(row.number(time)?, kind, "mouse", position)
            },
        ))
    });
    // `user35.1` and `user35.2` are two sittings of one person.
    let (folder, session) = (folder(file), stem(file));
    let (person, visit) = match folder.split_once('.') {
        Some((person, sitting)) => (person.into(), format!("{session}.{sitting}")),
        None => (folder, session),
    };
    Ok(Box::new(recordings(events).map(move |found| {
        Ok(Corpus::Sapimouse.trace(&person, &visit, found?.1))
    })))
}
