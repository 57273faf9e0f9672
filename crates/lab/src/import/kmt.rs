//! KMT (Nnamoko et al. 2022): one JSON file a card, with fills by its owner and by other people.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::Read;
use std::path::Path;

use serde::Deserialize;

use super::keyboard::{self, Transition};
use super::layout::Key;
use super::{Corpus, Found, describe, pointer, stem};
use crate::text;
use crate::trace::{EventType, Trace, TraceEvent};

/// The recorder's y runs upward from the foot of its window.
const WINDOW_HEIGHT_PX: f64 = 700.0;
const MAX_FILE_BYTES: usize = 64 << 20;

#[derive(Deserialize)]
struct Card {
    true_data: BTreeMap<String, Fill>,
    false_data: BTreeMap<String, Fill>,
}

#[derive(Deserialize)]
struct Fill {
    key_events: Vec<KeyRow>,
    mouse_events: Vec<MouseRow>,
}

#[derive(Deserialize)]
#[serde(rename_all = "PascalCase")]
struct KeyRow {
    key: Option<String>,
    event: String,
    #[serde(rename = "Input Box")]
    field: Option<String>,
    epoch: Epoch,
}

/// The last row is a summary, with none of these.
#[derive(Deserialize)]
#[serde(rename_all = "PascalCase")]
struct MouseRow {
    event: Option<String>,
    coordinates: Option<(f64, f64)>,
    epoch: Option<Epoch>,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(try_from = "String")]
struct Epoch {
    ms: f64,
}

pub fn read(file: &Path) -> Result<Found, String> {
    let mut json = Vec::new();
    (File::open(file).and_then(text::decode))
        .and_then(|text| text.take(MAX_FILE_BYTES as u64 + 1).read_to_end(&mut json))
        .map_err(describe)?;
    if json.len() > MAX_FILE_BYTES {
        return Err(format!("it is larger than {} MiB", MAX_FILE_BYTES >> 20));
    }
    let card: Card = serde_json::from_slice(&json).map_err(describe)?;
    let owner = stem(file).trim_start_matches("raw_kmt_user_").to_owned();
    let fills = in_order("owner", card.true_data).chain(in_order("other", card.false_data));
    Ok(Box::new(
        fills.map(move |(name, fill)| Ok(trace(&owner, &name, fill))),
    ))
}

fn in_order(typist: &str, fills: BTreeMap<String, Fill>) -> impl Iterator<Item = (String, Fill)> {
    let mut fills = Vec::from_iter(fills);
    fills.sort_by_key(|(name, _)| name.len());
    (fills.into_iter()).map(move |(name, fill)| {
        (
            format!("{typist}/{}", name.trim_start_matches("test_")),
            fill,
        )
    })
}

/// Other people's fills keep the owner's `person`: who they were is unknown, and a split by person
/// should keep a card together.
fn trace(owner: &str, name: &str, fill: Fill) -> Trace {
    let keys = fill.key_events.into_iter().map(|row| Transition {
        field: row.field.filter(|field| field != "Null"),
        ..Transition::new(
            row.epoch.ms,
            row.event == "pressed",
            Key::named(&row.key.unwrap_or_default()),
        )
    });
    let mut events = keyboard::events(keys.collect());
    events.extend(fill.mouse_events.into_iter().filter_map(mouse));
    let mut trace = Corpus::Kmt.trace(owner, name, events);
    trace.account = trace.person.clone();
    trace
}

/// The wheel is left out: it appears as a button, and the window had nothing to scroll.
fn mouse(row: MouseRow) -> Option<TraceEvent> {
    let (kind, button) = match row.event?.as_str() {
        "movement" => (EventType::PointerMove, None),
        "left press" => (EventType::PointerDown, Some(0)),
        "left release" => (EventType::PointerUp, Some(0)),
        "right press" => (EventType::PointerDown, Some(2)),
        "right release" => (EventType::PointerUp, Some(2)),
        _ => return None,
    };
    let position = row.coordinates.map(|(x, y)| (x, WINDOW_HEIGHT_PX - y));
    Some(TraceEvent {
        button,
        ..pointer(row.epoch?.ms, kind, "mouse", position)
    })
}

impl TryFrom<String> for Epoch {
    type Error = &'static str;

    fn try_from(seconds: String) -> Result<Self, Self::Error> {
        let seconds = seconds.parse::<f64>().ok().filter(|s| s.abs() < 1e12);
        let ms = seconds.ok_or("an `Epoch` is not a time in seconds")? * 1e3;
        Ok(Self { ms })
    }
}
