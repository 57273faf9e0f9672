use kinesic_features::{Event, Extractor, Field, Kind};
use kinesic_wire::record::FieldId;
use kinesic_wire::{Record, limits};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use crate::support::*;

fn number() -> impl Strategy<Value = f32> {
    let extremes = vec![
        f32::NAN,
        f32::INFINITY,
        f32::MIN,
        f32::MAX,
        1e-40,
        16_383.499,
        -16_383.499,
    ];
    prop_oneof![4 => 0.0..900.0_f32, 1 => select(extremes)]
}

/// Mostly moves, so that strokes grow long. `t` is a step from the previous event.
fn step() -> impl Strategy<Value = Event<'static>> {
    let kind = prop_oneof![2 => Just(Kind::PointerMove), 1 => select(Kind::NAMED.map(|(_, kind)| kind).to_vec())];
    let t = prop_oneof![20 => 0.0..60.0, 4 => Just(0.0), 2 => -9_000.0..9_000.0, 1 => select(vec![f64::NAN, 1e300, 4e9])];
    let text = select(vec![
        "",
        "a",
        "Z",
        "Key",
        "Keyé",
        "Shift",
        "insertText",
        "\0",
        "👩‍🚀",
    ]);
    (
        kind,
        t,
        [number(), number(), number()],
        text,
        any::<(u8, u32, [bool; 3])>(),
    )
        .prop_map(
            |(kind, t, [x, y, z], text, (id, chars, [secret, flag, other]))| Event {
                pressure: Some(z),
                contact: Some((z, x)),
                target_box: Some([z, y, x, z]),
                key: Some(text),
                code: flag.then_some(text),
                repeat: flag && other,
                field: Some(Field {
                    id: FieldId(id),
                    secret,
                }),
                input_type: Some(text),
                chars: Some(chars),
                scroll_y: Some(z),
                viewport_height: Some(z),
                hidden: Some(flag),
                ..mouse(t, kind, x, y)
            },
        )
}

fn events() -> impl Strategy<Value = Vec<Event<'static>>> {
    vec(step(), 0..300).prop_map(|mut events| {
        let mut now = 0.0;
        for event in events.iter_mut().filter(|event| event.t.abs() < 1e4) {
            now += event.t;
            event.t = now;
        }
        events
    })
}

fn fits(record: &Record) -> bool {
    match record {
        Record::Stroke(stroke) => stroke.path.len() <= limits::MAX_PATH_STEPS,
        Record::Keys(run) => run.keys.len() <= limits::MAX_RUN_KEYS,
        _ => true,
    }
}

proptest! {
    #![proptest_config(seeded(128))]

    #[test]
    fn absurd_events_give_records_that_the_protocol_accepts(events in events()) {
        let (mut extractor, mut out) = (Extractor::default(), Vec::new());
        events.iter().for_each(|event| extractor.push(event, &mut out));
        for record in out.iter().chain(&extractor.tail(None)) {
            let end_ms = record.span_ms().map_or(0, |(_, end_ms)| end_ms);
            prop_assert!(fits(record), "{record:?}");
            prop_assert!(u64::from(end_ms) <= u64::from(extractor.now_ms()) + limits::CLOCK_SLACK_MS, "{record:?}");
        }
    }
}

#[test]
fn an_event_with_an_impossible_time_is_ignored() {
    let clicks = [f64::NAN, f64::INFINITY, -1.0, 1.8e12].map(|t| event(t, Kind::Click));
    assert_eq!(records(&clicks), []);
}

#[test]
fn what_is_in_progress_stays_small_however_long_the_events_go_on() {
    // Keys never released, and a clock that may never advance, give nothing a reason to end.
    for step_ms in [0.0, 1.0, 49.0, 51.0] {
        let (mut extractor, mut out) = (Extractor::default(), Vec::new());
        for n in 0..4_000_u16 {
            let t = f64::from(n) * step_ms;
            let moved = mouse(t, Kind::PointerMove, f32::from(n), 5.0);
            for event in [
                moved,
                key(t, Kind::KeyDown, "a", NAME),
                event(t, Kind::Scroll),
            ] {
                extractor.push(&event, &mut out);
            }
        }
        let tail = extractor.tail(None);
        assert!(tail.len() <= 6, "{tail:?}");
        assert!(
            tail.iter()
                .all(|r| !matches!(r, Record::Stroke(stroke) if stroke.points > 512))
        );
        assert!(out.iter().chain(&tail).all(fits));
    }
}
