use kinesic_features::{Event, Field, Kind, is_secret_type};
use kinesic_wire::Record;
use kinesic_wire::record::FieldId;
use proptest::collection::vec;
use proptest::prelude::*;

use crate::support::*;

proptest! {
    #![proptest_config(seeded(512))]

    #[test]
    fn a_secret_gives_the_same_records_for_any_text_and_any_order_of_its_intervals(
        (gaps, shuffled) in vec(45..2_500_u16, 11).prop_flat_map(|g| (Just(g.clone()), Just(g).prop_shuffle())),
        text in "[ -~äßж]{12}",
    ) {
        prop_assert_eq!(records(&typing("aaaaaaaaaaaa", &gaps, PASSWORD)), records(&typing(&text, &shuffled, PASSWORD)));
    }
}

#[test]
fn a_secret_leaves_one_summary_and_one_fill_with_blurred_counts() {
    let records = records(&typing("hunter2hunter", &[200], PASSWORD));
    let [Record::SecretKeys(keys), Record::Fill(fill)] = &records[..] else {
        panic!("{records:?}")
    };
    assert_eq!(
        (keys.keys, keys.gap_ms, keys.gap_spread, keys.hold_ms),
        (16, 200, 0, Some(40))
    );
    assert_eq!((fill.inputs, fill.chars), (16, 16));
}

#[test]
fn shift_in_a_secret_field_leaves_no_mark() {
    let plain = typing("Abcdef", &[200], PASSWORD);
    let mut shifted = plain.clone();
    shifted.insert(0, key(900.0, Kind::KeyDown, "Shift", PASSWORD));
    shifted.insert(4, key(1_050.0, Kind::KeyUp, "Shift", PASSWORD));
    assert_eq!(records(&shifted), records(&plain));
}

#[test]
fn a_very_short_secret_has_no_timing_summary() {
    assert_eq!(only!(SecretKeys, &typing("123", &[200], PASSWORD)), []);
}

#[test]
fn a_code_with_one_box_a_digit_does_not_time_its_digits() {
    let code = |composing, gaps_ms: &[u16]| {
        let mut events = Vec::new();
        for (n, digit) in (0..).zip(typing("492817", gaps_ms, PASSWORD).chunks(3)) {
            let field = Some(Field {
                id: FieldId(n),
                secret: true,
            });
            events.push(Event {
                field,
                ..event(digit[0].t, Kind::FocusIn)
            });
            events.extend(digit.iter().map(|event| Event {
                field,
                composing,
                ..*event
            }));
        }
        records(&events)
    };
    for composing in [false, true] {
        let rising = code(composing, &[100, 200, 300, 400, 500]);
        assert_eq!(rising.len(), 2);
        assert_eq!(rising, code(composing, &[500, 300, 100, 400, 200]));
    }
}

#[test]
fn a_secret_keypad_does_not_tell_where_it_was_pressed() {
    let press = |x| {
        let kinds = [Kind::PointerMove, Kind::PointerDown, Kind::PointerUp];
        let target_box = Some([x - 9.0, 0.0, 40.0, 40.0]);
        records(&kinds.map(|kind| Event {
            secret_target: true,
            target_box,
            ..mouse(5.0, kind, x, 9.0)
        }))
    };
    assert_eq!(press(10.0).len(), 1);
    assert_eq!(press(10.0), press(90.0));
}

#[test]
fn passwords_cards_and_codes_are_secret() {
    let secrets = [
        "password",
        "new-password",
        "cc-number",
        "cc-csc",
        "one-time-code",
    ];
    assert!(secrets.into_iter().all(is_secret_type));
    assert!(
        !["text", "email", "cc-name", ""]
            .into_iter()
            .any(is_secret_type)
    );
}
