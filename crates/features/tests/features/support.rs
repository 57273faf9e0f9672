use kinesic_features::{Event, Extractor, Field, Kind};
use kinesic_wire::Record;
use kinesic_wire::record::FieldId;
use proptest::test_runner::{Config, RngSeed};

pub const NAME: Field = Field {
    id: FieldId(0),
    secret: false,
};
pub const PASSWORD: Field = Field {
    id: FieldId(1),
    secret: true,
};

/// The records of one variant.
macro_rules! only {
    ($variant:ident, $events:expr) => {
        Vec::from_iter(
            $crate::support::records($events)
                .into_iter()
                .filter_map(|record| match record {
                    kinesic_wire::Record::$variant(inner) => Some(inner),
                    _ => None,
                }),
        )
    };
}
pub(crate) use only;

pub fn seeded(cases: u32) -> Config {
    Config {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    }
}

/// Finished records, then those in progress.
pub fn records(events: &[Event<'_>]) -> Vec<Record> {
    let (mut extractor, mut out) = (Extractor::default(), Vec::new());
    events
        .iter()
        .for_each(|event| extractor.push(event, &mut out));
    out.extend(extractor.tail(None));
    out
}

pub fn event(t: f64, kind: Kind) -> Event<'static> {
    Event {
        t,
        kind,
        ..Event::default()
    }
}

pub fn mouse(t: f64, kind: Kind, x: f32, y: f32) -> Event<'static> {
    Event {
        position: Some((x, y)),
        pointer_type: Some("mouse"),
        ..event(t, kind)
    }
}

pub fn key(t: f64, kind: Kind, key: &str, field: Field) -> Event<'_> {
    Event {
        key: Some(key),
        field: Some(field),
        ..event(t, kind)
    }
}

pub fn input(t: f64, input_type: &str, chars: u32, field: Field) -> Event<'_> {
    Event {
        input_type: Some(input_type),
        chars: Some(chars),
        field: Some(field),
        ..event(t, Kind::Input)
    }
}

/// Types `text` from time 1000, each key held 40 ms and followed by the next of `gaps_ms`.
pub fn typing<'a>(text: &'a str, gaps_ms: &[u16], field: Field) -> Vec<Event<'a>> {
    let mut t = 1_000.0;
    let letters = text.split_inclusive(|_| true).zip(gaps_ms.iter().cycle());
    let strokes = letters.flat_map(|(letter, gap_ms)| {
        let down = t;
        t += f64::from(*gap_ms);
        [
            key(down, Kind::KeyDown, letter, field),
            input(down, "insertText", 1, field),
            key(down + 40.0, Kind::KeyUp, letter, field),
        ]
    });
    strokes.collect()
}
