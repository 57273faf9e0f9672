//! Input methods and components that stand between a person's keys and the field.

use super::filling::{in_field, inserted};
use crate::gym::keystrokes::{self, Keystroke};
use crate::gym::recorder;
use crate::rng::SeededRng;
use crate::trace::{EventType, TraceEvent};

/// Windows's `VK_PACKET`, which carries any character.
const PACKET_KEY_CODE: u32 = 231;

/// A quick typist, in boxes of four that pass the focus on when full.
pub fn quickly_in_boxes(events: &mut Vec<TraceEvent>, rng: &mut SeededRng) {
    super::slow_down(events, rng.between(0.65, 1.0));
    in_boxes(events);
}

pub fn in_boxes(events: &mut Vec<TraceEvent>) {
    events.retain(|event| event.kind != EventType::Input);
    let mut keys = keystrokes::take(events);
    keystrokes::into_boxes(&mut keys, 4);
    let characters = keys.iter().filter(|key| key.is_character());
    events.extend(characters.map(|key| inserted(key.field(), key.down.t + 0.2, "insertText", 1)));
    keystrokes::put(events, keys);
}

/// A scanner or an auto-type tool enters one number into four such boxes.
pub fn scanned_boxes(events: &mut Vec<TraceEvent>, rng: &mut SeededRng) {
    let gap_ms = rng.between(4.0, 25.0);
    let start = events.last().map_or(0.0, |event| event.t) + 1_000.0;
    for index in 0..16 {
        let (field, t) = (
            format!("box/{}", index / 4),
            start + gap_ms * f64::from(index),
        );
        keystrokes::put(events, vec![sent(&field, t, "7")]);
        events.push(inserted(&field, t + 0.2, "insertText", 1));
    }
}

/// In every field, a tone mark is swallowed, and the word's tail is erased and sent again.
pub fn vietnamese(events: &mut Vec<TraceEvent>, rng: &mut SeededRng) {
    let tail = 1 + rng.below(4);
    let rewrite = [vec!["Backspace"; tail], vec!["ế"; tail]].concat();
    answer_keys(events, &rewrite, |written| written % 6 == 2);
}

/// In every field, an abbreviation is erased and replaced, or a predicted word is finished.
pub fn text_expander(events: &mut Vec<TraceEvent>, rng: &mut SeededRng) {
    let expansion = [
        vec!["Backspace"; rng.pick([0, 2])],
        vec!["e"; 8 + rng.below(12)],
    ]
    .concat();
    answer_keys(events, &expansion, |written| written == 2);
}

/// Chinese, Japanese or Korean on a computer: the input method takes every key, and names none.
pub fn desktop_ime(events: &mut Vec<TraceEvent>, _: &mut SeededRng) {
    events.retain(|event| event.key.as_deref() != Some("Shift"));
    recorder::composing(events);
}

/// A keyboard drawn by the page: each character is a real click, and a key that a script makes.
pub fn page_keyboard(events: &mut Vec<TraceEvent>, rng: &mut SeededRng) {
    super::one_finger(events, rng);
    let mut keys = keystrokes::take(events);
    keys.retain(Keystroke::is_character);
    for key in &mut keys {
        key.down.is_trusted = Some(false);
        for (kind, before_ms) in [(EventType::PointerDown, 90.0), (EventType::PointerUp, 1.0)] {
            events.push(TraceEvent::new(key.down.t - before_ms, kind));
        }
    }
    keystrokes::put(events, keys);
}

/// Swallows the characters that `is_trigger` picks by their place in the field, and sends `answer`.
fn answer_keys(events: &mut Vec<TraceEvent>, answer: &[&str], is_trigger: fn(usize) -> bool) {
    let mut keys = Vec::new();
    for in_one in keystrokes::take(events).chunk_by(|a, b| a.down.field == b.down.field) {
        let mut written = 0;
        for key in in_one {
            if key.is_character() && is_trigger(written) {
                let times = (0_u32..).map(|index| key.down.t + f64::from(index));
                keys.extend(
                    times
                        .zip(answer)
                        .map(|(t, name)| sent(key.field(), t, name)),
                );
            } else {
                keys.push(key.clone());
            }
            written += usize::from(key.is_character());
        }
    }
    keystrokes::put(events, keys);
}

fn sent(field: &str, t: f64, key: &str) -> Keystroke {
    Keystroke {
        down: TraceEvent {
            key: Some(key.into()),
            key_code: (!key.is_ascii()).then_some(PACKET_KEY_CODE),
            ..in_field(field, t, EventType::KeyDown)
        },
        hold_ms: Some(0.5),
    }
}
