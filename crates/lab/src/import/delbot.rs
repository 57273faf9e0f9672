//! DELBOT-Mouse: circles drawn by people and by bots, a file each, in a folder for each source.

use std::path::Path;

use super::table::{Row, Table, recordings};
use super::{Corpus, Found, folder, pointer, stem};
use crate::trace::{EventType, Label, Trace, TraceEvent};

/// Some files give positions as shares of the screen, which a drag may leave by a little.
const LARGEST_SHARE: f64 = 2.0;

struct Sample {
    t: f64,
    kind: EventType,
    touch: bool,
    position: Option<(f64, f64)>,
}

pub fn read(file: &Path) -> Result<Found, String> {
    let table = Table::open(file)?;
    let screen =
        resolution(&table.header).ok_or("its first line is not `resolution:WIDTH,HEIGHT`")?;
    let (source, name) = (folder(file), stem(file));
    let label = source.split('_').find_map(|word| match word {
        "human" => Some(Label::Human),
        "bot" => Some(Label::Bot),
        _ => None,
    });
    let samples = table.rows().map(|row| Ok(((), sample(&row?)?)));
    Ok(Box::new(recordings(samples).map(move |found| {
        Ok(Trace {
            label,
            ..Corpus::Delbot.trace(&source, &name, events(&found?.1, screen))
        })
    })))
}

fn resolution(header: &[String]) -> Option<(f64, f64)> {
    let [width, height, ..] = header else {
        return None;
    };
    let width: u16 = width.strip_prefix("resolution:")?.parse().ok()?;
    Some((width.into(), height.parse::<u16>().ok()?.into()))
}

fn sample(row: &Row) -> Result<Sample, String> {
    let state = row.text(1)?;
    let kind = match state.trim_end_matches("Touch") {
        "Move" => EventType::PointerMove,
        "Pressed" => EventType::PointerDown,
        "Released" => EventType::PointerUp,
        _ => return Err(row.fault(1, "is not a known state")),
    };
    let position = match row.text(2)? {
        "NaN" => None,
        _ => Some((row.number(2)?, row.number(3)?)),
    };
    Ok(Sample {
        t: row.number(0)?,
        kind,
        touch: state.ends_with("Touch"),
        position,
    })
}

fn events(samples: &[Sample], screen: (f64, f64)) -> Vec<TraceEvent> {
    let mut positions = samples.iter().filter_map(|sample| sample.position);
    let shares = positions.all(|(x, y)| x.max(y) <= LARGEST_SHARE);
    let (width, height) = if shares { screen } else { (1.0, 1.0) };
    // After a touch, browsers fire mouse events for old pages. No pointer made those.
    let touch = samples.iter().any(|sample| sample.touch);
    let device = if touch { "touch" } else { "mouse" };
    let events = samples.iter().filter(|s| s.touch == touch).map(|sample| {
        let position = sample.position.map(|(x, y)| (x * width, y * height));
        pointer(sample.t, sample.kind, device, position)
    });
    events.collect()
}
