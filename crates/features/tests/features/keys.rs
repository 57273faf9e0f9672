use kinesic_features::{Event, Kind};
use kinesic_wire::record::KeyClass::*;
use kinesic_wire::record::Side::{Left, Neither, Right};

use crate::support::*;

#[test]
fn a_key_is_reduced_to_its_class() {
    let [run] = &only!(Keys, &typing("aZ4 @ж", &[100], NAME))[..] else {
        panic!()
    };
    let classes = Vec::from_iter(run.keys.iter().map(|key| key.class));
    assert_eq!(classes, [Letter, Capital, Digit, Space, Symbol, Letter]);
}

#[test]
fn a_capital_is_bare_only_when_shift_and_caps_lock_are_known_not_to_explain_it() {
    for (shift_key, caps_lock, class) in [
        (None, None, Capital),
        (Some(true), None, Capital),
        (Some(false), Some(true), Capital),
        (Some(false), Some(false), BareCapital),
    ] {
        let down = Event {
            shift_key,
            caps_lock,
            ..key(5.0, Kind::KeyDown, "A", NAME)
        };
        assert_eq!(only!(Keys, &[down])[0].keys[0].class, class);
    }
}

#[test]
fn overlapping_keys_keep_their_own_holds_whatever_shift_does_between() {
    let events = [
        key(100.0, Kind::KeyDown, "A", NAME),
        key(150.0, Kind::KeyDown, "b", NAME),
        key(190.0, Kind::KeyUp, "a", NAME),
        key(220.0, Kind::KeyUp, "b", NAME),
        key(300.0, Kind::KeyDown, "c", NAME),
    ];
    let timing = Vec::from_iter(
        only!(Keys, &events)[0]
            .keys
            .iter()
            .map(|k| (k.gap_ms, k.hold_ms)),
    );
    assert_eq!(timing, [(0, Some(90)), (50, Some(70)), (150, None)]);
}

#[test]
fn auto_repeats_are_counted_and_not_timed() {
    let down = key(100.0, Kind::KeyDown, "Backspace", NAME);
    let repeats = [600.0, 630.0].map(|t| Event {
        t,
        repeat: true,
        ..down
    });
    let [run] = &only!(Keys, &[&[down][..], &repeats].concat())[..] else {
        panic!()
    };
    assert_eq!((run.keys.len(), run.repeats), (1, 2));
}

#[test]
fn long_text_is_cut_into_runs_and_loses_no_key() {
    let runs = only!(Keys, &typing(&"abcde".repeat(20), &[90], NAME));
    assert_eq!(
        Vec::from_iter(runs.iter().map(|run| run.keys.len())),
        [32, 32, 32, 4]
    );
    assert!(
        runs.iter()
            .flat_map(|run| &run.keys)
            .all(|key| key.hold_ms == Some(40))
    );
}

#[test]
fn keys_in_a_hidden_tab_are_counted() {
    let hide = Event {
        hidden: Some(true),
        ..event(5.0, Kind::VisibilityChange)
    };
    assert_eq!(
        only!(Keys, &[vec![hide], typing("abc", &[90], NAME)].concat())[0].hidden,
        3
    );
}

#[test]
fn focus_is_prompted_only_just_after_a_key_or_a_press() {
    let focus = |t| Event {
        field: Some(NAME),
        ..event(t, Kind::FocusIn)
    };
    let events = [
        focus(50.0),
        key(100.0, Kind::KeyDown, "Tab", NAME),
        focus(101.0),
        focus(900.0),
    ];
    assert_eq!(
        Vec::from_iter(only!(Focus, &events).iter().map(|f| f.prompted)),
        [false, true, false]
    );
}

#[test]
fn a_visit_says_which_digits_and_shift_it_used_more_and_not_how_often() {
    let sides = |presses: &[(&'static str, &'static str)], field| {
        let events = presses.iter().zip(1..).map(|((name, code), nth)| Event {
            code: Some(code),
            ..key(f64::from(100 * nth), Kind::KeyDown, name, field)
        });
        let sides = only!(KeySides, &Vec::from_iter(events));
        Vec::from_iter(sides.iter().map(|it| (it.digits, it.shift)))
    };
    let (keypad, row) = (("4", "Numpad4"), ("4", "Digit4"));
    let (left, right) = (("Shift", "ShiftLeft"), ("Shift", "ShiftRight"));
    assert_eq!(
        sides(&[keypad, keypad, keypad, row, left], NAME),
        [(Right, Left)]
    );
    assert_eq!(sides(&[row, right, right], NAME), [(Left, Right)]);
    assert_eq!(sides(&[keypad, left, right], NAME), [(Right, Neither)]);
    // A keypad with Num Lock off, a symbol, keys with like names, and a trace with no codes.
    let others = [
        ("ArrowLeft", "Numpad4"),
        ("@", "Digit2"),
        ("ArrowRight", "ArrowRight"),
        ("N", ""),
        ("4", ""),
        ("Shift", ""),
    ];
    assert_eq!(sides(&others, NAME), []);
    assert_eq!(sides(&[keypad, keypad, right], PASSWORD), []);
}
