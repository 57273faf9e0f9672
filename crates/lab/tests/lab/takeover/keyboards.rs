//! Which keys a typist prefers, and owners who change in one way at a time.

use super::*;

const KEYPAD_AND_RIGHT: KeySides = KeySides {
    digits: Side::Right,
    shift: Side::Right,
};
const ROW_AND_LEFT: KeySides = KeySides {
    digits: Side::Left,
    shift: Side::Left,
};

/// A name with a capital, and then so many digits.
fn order(typist: Typist, sides: KeySides, digits: usize, nth: u64) -> Vec<Record> {
    let mut records = typist.login(nth);
    let Record::Keys(run) = &mut records[0] else {
        unreachable!()
    };
    (run.keys[0].class, run.keys[1].class) = (KeyClass::Shift, KeyClass::Capital);
    for key in run.keys.iter_mut().rev().take(digits) {
        key.class = KeyClass::Digit;
    }
    records.push(Record::KeySides(sides));
    records
}

fn at_the_keypad() -> Baseline {
    taught((0..8).map(|nth| seen(&order(OWNER, KEYPAD_AND_RIGHT, 8, nth))))
}

fn evidence(comparison: &Comparison, feature: Feature) -> Option<f32> {
    let mut cues = comparison.cues.iter();
    Some(cues.find(|cue| cue.feature == feature)?.evidence)
}

#[test]
fn other_keys_give_away_a_stranger_who_has_the_owners_pace() {
    let baseline = at_the_keypad();
    let twin = Typist { seed: 9, ..OWNER };
    for nth in 10..30 {
        let [same, other] = [KEYPAD_AND_RIGHT, ROW_AND_LEFT]
            .map(|sides| compare(&baseline, &seen(&order(twin, sides, 8, nth))));
        for feature in [Feature::DigitKeys, Feature::ShiftSide] {
            assert!(evidence(&same, feature) < Some(0.0), "{same:?}");
            assert!(evidence(&other, feature) > Some(1.0), "{other:?}");
        }
        assert!(other.takeover > same.takeover);
    }
}

#[test]
fn an_owner_on_a_laptop_with_no_keypad_and_shallower_keys_is_not_stopped() {
    let baseline = at_the_keypad();
    let sides = KeySides {
        digits: Side::Left,
        ..KEYPAD_AND_RIGHT
    };
    let on_the_laptop = Typist {
        hold_ms: 45.0,
        ..OWNER
    };
    for nth in 10..30 {
        let comparison = compare(&baseline, &seen(&order(on_the_laptop, sides, 8, nth)));
        assert!(!stops(&comparison), "{comparison:?}");
        assert_eq!(evidence(&comparison, Feature::DigitGap), None);
    }
}

#[test]
fn sides_are_not_judged_on_a_phone_or_from_a_stray_digit() {
    let judged = |records: Vec<Record>| {
        let visit = seen(&records);
        let comparison = compare(&taught([visit.clone()]), &visit);
        [Feature::DigitKeys, Feature::ShiftSide].map(|it| evidence(&comparison, it).is_some())
    };
    let typed = |digits| order(OWNER, ROW_AND_LEFT, digits, 0);
    assert_eq!(judged(on(WINDOWS, 1, typed(4))), [true, true]);
    assert_eq!(judged(on(WINDOWS, 1, typed(3))), [false, true]);
    assert_eq!(judged(on(IPHONE, 1, typed(4))), [false, false]);
}

#[test]
fn a_facet_says_little_more_than_the_odds_that_the_owner_has_changed_in_it() {
    let pointer = Facet::Whole(Dimension::Pointer);
    for (facet, most) in [
        (Facet::Pace, 10.0_f64.ln() + 12.5),
        (pointer, -(0.15_f64.ln())),
    ] {
        assert!((facet.temper(50.0) - most).abs() < 1e-9);
        assert_eq!(facet.temper(-3.0), -3.0);
        for sum in [-1.0, 0.5, 2.0, 6.0] {
            let measured = (facet.temper(sum + 1e-6) - facet.temper(sum)) / 1e-6;
            assert!((facet.slope(sum) - measured).abs() < 1e-5);
        }
    }
    assert_eq!(Facet::Whole(Dimension::Geography).temper(50.0), 50.0);
}
