//! Keys that software sends for a person who is typing.

use kinesic_wire::record::KeyClass;

use super::{Press, Typing};

/// Real keys can run into the start of what is sent for them.
const MAX_LEADING_KEYS: usize = 2;
/// A rewrite puts back about as much as it erased.
const MAX_ADDED_KEYS: usize = 3;
/// The keys before a completion must be this far apart, as a hand's are.
const MIN_HAND_GAP_MS: f32 = 60.0;
/// No box of a card number, a phone number or a licence key holds more.
pub const MAX_BOX_CHARS: usize = 6;

/// Vietnamese and Indic input methods answer one key by erasing the word's tail and retyping it.
/// If that is what this quick stretch is, the presses that the person made.
pub fn as_rewrite(stretch: &[Press]) -> Option<Vec<Press>> {
    let is_erase = |press: &Press| press.class == KeyClass::Erase;
    let start = stretch.iter().position(is_erase)?;
    let (by_hand, sent) = stretch.split_at_checked(start)?;
    let first = sent.first()?;
    let erased = sent.iter().filter(|press| is_erase(press)).count();
    let is_rewrite = by_hand.len() <= MAX_LEADING_KEYS
        && (1..=erased + MAX_ADDED_KEYS).contains(&(sent.len() - erased))
        && (first.hold_ms).is_none_or(|hold_ms| hold_ms < Typing::MIN_USABLE_HOLD_MS);
    let trigger = Press {
        class: KeyClass::Letter,
        hold_ms: None,
        ..*first
    };
    is_rewrite.then(|| [by_hand, &[trigger]].concat())
}

/// Whether a burst finishes what a hand began in the same field, as text expanders and word
/// prediction do.
pub fn is_completion(burst: &[Press], earlier: &[Press]) -> bool {
    earlier.last().is_some_and(|last| {
        last.gap_ms.is_some_and(|gap_ms| gap_ms >= MIN_HAND_GAP_MS)
            && burst.iter().all(|press| press.field == last.field)
    })
}

/// Whether a burst is one value, spread over boxes that pass the focus on when they are full.
pub fn fills_boxes(burst: &[Press]) -> bool {
    let mut boxes = burst.chunk_by(|a, b| a.field == b.field);
    burst.iter().all(|press| press.class != KeyClass::Tab)
        && boxes.all(|keys| characters(keys) <= MAX_BOX_CHARS)
}

pub fn characters(presses: &[Press]) -> usize {
    let is_character = |press: &&Press| press.class.is_character();
    presses.iter().filter(is_character).count()
}
