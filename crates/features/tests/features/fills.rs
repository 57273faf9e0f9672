use kinesic_features::{Event, Extractor, Field, Kind, Submitted};
use kinesic_wire::Record;
use kinesic_wire::record::{Method, Submit};

use crate::support::*;

fn methods(events: &[Event<'_>]) -> Vec<Method> {
    only!(Fill, events).iter().map(|fill| fill.method).collect()
}

#[test]
fn typing_a_word_is_one_typed_fill() {
    let [fill] = &only!(Fill, &typing("hello", &[100], NAME))[..] else {
        panic!()
    };
    assert_eq!(
        (fill.method, fill.chars, fill.start_ms, fill.duration_ms),
        (Method::Typed, 5, 1_000, 400)
    );
}

#[test]
fn the_input_type_names_pastes_drops_and_compositions() {
    for (input_type, method) in [
        ("insertFromPaste", Method::Pasted),
        ("insertFromDrop", Method::Dropped),
        ("insertCompositionText", Method::Composed),
        ("insertReplacementText", Method::Autofill),
    ] {
        assert_eq!(methods(&[input(5.0, input_type, 9, NAME)]), [method]);
    }
}

#[test]
fn an_android_keyboard_composes() {
    let down = Event {
        composing: true,
        ..key(5.0, Kind::KeyDown, "Unidentified", NAME)
    };
    assert_eq!(
        methods(&[down, input(6.0, "insertText", 1, NAME)]),
        [Method::Composed]
    );
}

#[test]
fn text_with_no_recent_key_is_inserted() {
    let stale = key(5.0, Kind::KeyDown, "a", NAME);
    assert_eq!(
        methods(&[stale, input(5_000.0, "insertText", 12, NAME)]),
        [Method::Inserted]
    );
}

#[test]
fn chromes_keyless_keydown_and_untyped_input_are_autofill() {
    let down = Event {
        field: Some(NAME),
        ..event(5.0, Kind::KeyDown)
    };
    for input_type in ["", "insertText"] {
        assert_eq!(
            methods(&[down, input(5.0, input_type, 12, NAME)]),
            [Method::Autofill]
        );
    }
    assert_eq!(
        methods(&[down, input(5.0, "insertText", 1, NAME)]),
        [Method::Typed]
    );
}

#[test]
fn untrusted_input_is_a_script_unless_the_field_is_marked() {
    let script = Event {
        is_trusted: Some(false),
        ..input(5.0, "", 12, NAME)
    };
    assert_eq!(methods(&[script]), [Method::Script]);
    assert_eq!(
        methods(&[Event {
            managed: true,
            ..script
        }]),
        [Method::Manager]
    );
    assert_eq!(
        methods(&[Event {
            autofilled: true,
            ..script
        }]),
        [Method::Autofill]
    );
}

#[test]
fn typing_over_an_autofilled_value_is_typing() {
    let mut events = typing("abc", &[100], NAME);
    events.iter_mut().for_each(|event| event.autofilled = true);
    assert_eq!(methods(&events), [Method::Typed]);
}

#[test]
fn keys_that_queue_up_on_a_busy_page_are_all_typed() {
    let downs = ["a", "b", "c"].map(|letter| key(5.0, Kind::KeyDown, letter, NAME));
    let inputs = [input(300.0, "insertText", 1, NAME); 3];
    assert_eq!(methods(&[downs, inputs].concat()), [Method::Typed]);
}

#[test]
fn deleting_is_not_filling() {
    assert_eq!(methods(&[input(5.0, "deleteContentBackward", 0, NAME)]), []);
}

#[test]
fn a_submit_counts_the_fields_that_events_touched() {
    let mut extractor = Extractor::default();
    for event in typing("abc", &[100], NAME) {
        extractor.push(&event, &mut Vec::new());
    }
    let tail = extractor.tail(Some(Submitted {
        t: 2_000.0,
        filled: Some(3),
    }));
    assert_eq!(
        tail.last(),
        Some(&Record::Submit(Submit {
            at_ms: 2_000,
            filled: Some(3),
            touched: 1
        }))
    );
}

fn by_script(t: f64, field: Field) -> Event<'static> {
    Event {
        is_trusted: Some(false),
        ..input(t, "", 0, field)
    }
}

#[test]
fn a_mask_that_repeats_or_replaces_each_input_leaves_the_field_typed() {
    let keys = [100.0, 200.0, 300.0].map(|t| key(t, Kind::KeyDown, "4", NAME));
    let replaced = keys.map(|key| vec![key, by_script(key.t, NAME)]);
    let repeated = keys.map(|key| {
        vec![
            key,
            input(key.t, "insertText", 1, NAME),
            by_script(key.t, NAME),
        ]
    });
    for events in [replaced, repeated] {
        let on_blur = vec![by_script(5_000.0, NAME)];
        let fills = only!(Fill, &[events.concat(), on_blur].concat());
        let counted = Vec::from_iter(fills.iter().map(|fill| (fill.method, fill.inputs)));
        assert_eq!(counted, [(Method::Typed, 3)]);
    }
}

#[test]
fn a_paste_that_the_page_shares_out_is_one_paste() {
    let events = [
        input(5.0, "insertFromPaste", 6, NAME),
        by_script(9.0, PASSWORD),
    ];
    assert_eq!(methods(&events), [Method::Pasted]);
}

#[test]
fn neither_a_scripts_own_keys_nor_keys_in_another_field_excuse_its_input() {
    let made_up = Event {
        is_trusted: Some(false),
        ..key(5.0, Kind::KeyDown, "a", NAME)
    };
    for key in [made_up, key(5.0, Kind::KeyDown, "a", PASSWORD)] {
        assert_eq!(methods(&[key, by_script(6.0, NAME)]), [Method::Script]);
    }
}

#[test]
fn the_viewport_is_its_least_during_input_and_absent_if_unrecorded() {
    let heights = |heights: &[f32]| {
        let inputs = heights.iter().map(|height| Event {
            viewport_height: Some(*height),
            ..input(5.0, "insertText", 1, NAME)
        });
        let viewports = only!(Viewport, &Vec::from_iter(inputs));
        Vec::from_iter(viewports.iter().map(|it| it.least_height_px))
    };
    assert_eq!(heights(&[839.0, 471.5, 839.0]), [460]);
    assert!(heights(&[f32::NAN, 0.0]).is_empty());
}
