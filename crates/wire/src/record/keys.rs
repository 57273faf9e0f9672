//! Typing, as coarse classes and times. Which key it was never leaves the page.

use serde::{Deserialize, Serialize};

/// Consecutive keys in one field that is not secret, or outside any field.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct KeyRun {
    pub start_ms: u32,
    pub field: Option<super::FieldId>,
    pub keys: Vec<Key>,
    /// Auto-repeats, which are not listed as keys.
    pub repeats: u16,
    pub untrusted: u8,
    /// Keys pressed while the tab was hidden.
    pub hidden: u8,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct Key {
    pub class: KeyClass,
    /// From the previous key's press; 0 for a run's first.
    pub gap_ms: u16,
    pub hold_ms: Option<u16>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum KeyClass {
    Letter,
    Capital,
    /// A capital while the event said that Shift was up, and did not say that Caps Lock was on.
    BareCapital,
    Digit,
    Space,
    Symbol,
    Erase,
    Tab,
    Enter,
    Shift,
    CapsLock,
    /// Control, Alt or Meta, or a key pressed with Control or Meta.
    Command,
    /// Arrows, function keys and the rest.
    Other,
    /// Handed to an IME or an on-screen keyboard (key code 229).
    Composing,
    /// The event named no key, as in Chrome's autofill.
    Unknown,
}

/// Typing in a secret field. Nothing here depends on the order of the keys or on their classes.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct SecretKeys {
    pub start_ms: u32,
    pub field: super::FieldId,
    /// Rounded up to a multiple of 4, to blur the secret's length.
    pub keys: u16,
    /// Geometric mean of the intervals between presses.
    pub gap_ms: u16,
    /// Standard deviation of their logarithms, in hundredths.
    pub gap_spread: u8,
    pub hold_ms: Option<u16>,
    pub hold_spread: u8,
    /// Presses made before the previous key was up, in steps of 10%.
    pub overlap_percent: u8,
    pub untrusted: bool,
}

/// How timing followed the keyboard's layout over the whole visit, outside secret fields.
/// Each value is a correlation in hundredths, where there were enough keys to have one.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Fingering {
    /// Interval against how awkward the move between the two keys is.
    pub gap_by_reach: Option<i8>,
    /// Overlap against the same.
    pub overlap_by_reach: Option<i8>,
    /// A key's hold time against its previous hold time.
    pub hold_by_key: Option<i8>,
    /// A pair's interval against that pair's previous interval.
    pub gap_by_pair: Option<i8>,
    /// Interval against how rare the letter is.
    pub gap_by_rarity: Option<i8>,
    /// Hold time against how weak the finger is.
    pub hold_by_finger: Option<i8>,
}

/// Where a keyboard has a key twice, which one the visit used more, outside secret fields. Counts
/// would hint at the text, since a touch typist's Shift is opposite the letter.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct KeySides {
    /// The top row counts as the left, and the keypad as the right.
    pub digits: Side,
    pub shift: Side,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Side {
    Left,
    #[default]
    Neither,
    Right,
}

impl KeyRun {
    /// From the first press to the last.
    pub fn duration_ms(&self) -> u32 {
        self.keys.iter().map(|key| u32::from(key.gap_ms)).sum()
    }
}

impl KeyClass {
    /// Whether the key writes a character.
    pub fn is_character(self) -> bool {
        use KeyClass::*;
        matches!(
            self,
            Letter | Capital | BareCapital | Digit | Space | Symbol
        )
    }
}
