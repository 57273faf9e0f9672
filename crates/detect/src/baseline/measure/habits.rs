//! Which of several ways the visitor took to fill the form, and how quickly.

use kinesic_wire::Record;
use kinesic_wire::record::{Key, KeyClass, KeySides, Method, Side};

use super::typing::{MAX_HOLD_MS, writes};
use super::{Measurements, Records};
use crate::baseline::Feature;
use crate::visit::Typing;

/// A longer wait is reading.
const MAX_KEY_TO_CLICK_MS: u32 = 5_000;

pub fn measure(records: &Records<'_>, sides: KeySides, measurements: &mut Measurements) {
    let habits = [
        (Feature::Capitals, capitals(records)),
        (Feature::NextField, next_field(records)),
        (Feature::DigitKeys, digit_keys(records, sides)),
        (Feature::ShiftSide, shift_side(records, sides)),
        (Feature::FillMethod, method(records, false)),
        (Feature::SecretFillMethod, method(records, true)),
    ];
    for (feature, name) in habits {
        if let Some(name) = name {
            measurements.choose(feature, name);
        }
    }
    let lock_holds = (caps_locks(records).filter_map(|key| key.hold_ms.map(f32::from)))
        // macOS releases the key only when the lock is turned off.
        .filter(|ms| (Typing::MIN_USABLE_HOLD_MS..MAX_HOLD_MS).contains(ms));
    measurements.mean(Feature::CapsLockHold, lock_holds);
    measurements.within(measurements.form, |measurements| {
        measurements.mean(Feature::KeyToClick, keys_to_clicks_ms(records));
    });
}

fn caps_locks<'a>(records: &Records<'a>) -> impl Iterator<Item = &'a Key> {
    let runs = records.all.iter().filter_map(|record| match record {
        Record::Keys(run) => Some(&run.keys),
        _ => None,
    });
    runs.flatten().filter(|key| key.class == KeyClass::CapsLock)
}

/// For the first click after each stretch of typing.
fn keys_to_clicks_ms(records: &Records<'_>) -> Vec<f32> {
    let presses = records.typing.presses.iter().filter(|press| writes(press));
    let keys = presses.map(|press| (press.at_ms, false));
    let mut acts = Vec::from_iter(keys.chain(records.clicks.iter().map(|it| (it.at_ms, true))));
    acts.sort_unstable();
    let wait_ms = |pair: &[(u32, bool); 2]| match *pair {
        [(key_ms, false), (click_ms, true)] => {
            Some((click_ms - key_ms).min(MAX_KEY_TO_CLICK_MS) as f32)
        }
        _ => None,
    };
    acts.array_windows().filter_map(wait_ms).collect()
}

fn capitals(records: &Records<'_>) -> Option<&'static str> {
    const MIN_LETTERS: usize = 4;
    let presses = &records.typing.presses;
    let letters = presses.iter().filter(|it| it.class == KeyClass::Letter);
    let locks = caps_locks(records).next().is_some();
    let shifts = presses.iter().any(|press| press.shift_ms.is_some());
    (letters.count() >= MIN_LETTERS).then_some(match (locks, shifts) {
        (true, _) => "Caps Lock",
        (false, true) => "Shift",
        (false, false) => "neither Shift nor Caps Lock",
    })
}

/// A digit or two in an address are typed on the top row, whatever the habit for numbers.
fn digit_keys(records: &Records<'_>, sides: KeySides) -> Option<&'static str> {
    const MIN_DIGITS: usize = 4;
    let digits = (records.typing.presses.iter()).filter(|press| press.class == KeyClass::Digit);
    let name = side(sides.digits, ["the top row", "the keypad"]);
    name.filter(|_| digits.count() >= MIN_DIGITS)
}

fn shift_side(records: &Records<'_>, sides: KeySides) -> Option<&'static str> {
    let shifts = (records.typing.presses.iter()).any(|press| press.shift_ms.is_some());
    side(sides.shift, ["left", "right"]).filter(|_| shifts)
}

fn side(side: Side, [left, right]: [&str; 2]) -> Option<&str> {
    match side {
        Side::Left => Some(left),
        Side::Neither => None,
        Side::Right => Some(right),
    }
}

/// Only where the pointer was recorded: otherwise every move would pass for one by keyboard.
fn next_field(records: &Records<'_>) -> Option<&'static str> {
    records.clicks.first()?;
    let typing = &records.typing;
    let keys = (typing.presses.iter().filter(|press| writes(press)))
        .filter_map(|press| Some((press.at_ms, press.field?)));
    let mut typed =
        Vec::from_iter(keys.chain(typing.secrets.iter().map(|it| (it.start_ms, it.field))));
    typed.sort_unstable();
    let moves = (typed.iter().zip(typed.iter().skip(1))).filter(|(from, to)| from.1 != to.1);
    let clicked = moves.clone().filter(|((from_ms, _), (to_ms, _))| {
        (records.clicks.iter()).any(|click| (from_ms..=to_ms).contains(&&click.at_ms))
    });
    match (moves.count(), clicked.count()) {
        (0, _) => None,
        (moves, clicked) if 2 * clicked > moves => Some("by pointer"),
        _ => Some("by keyboard"),
    }
}

/// The one that wrote the most.
fn method(records: &Records<'_>, secret: bool) -> Option<&'static str> {
    let fills = records.all.iter().filter_map(|record| match record {
        Record::Fill(fill) if fill.secret == secret => Some(fill),
        _ => None,
    });
    Some(
        match fills.max_by_key(|it| it.chars.max(it.inputs))?.method {
            Method::Typed | Method::Composed => "typed",
            Method::Pasted | Method::Dropped => "pasted",
            Method::Inserted => "inserted without keys",
            Method::Autofill | Method::Manager => "autofilled",
            Method::Script => "set by a script",
        },
    )
}
