//! Reads `key` and `code`. What leaves this file stays in the page, except for the class.

use kinesic_wire::record::KeyClass;

use crate::Event;

pub struct Press {
    pub class: KeyClass,
    /// The same for a key's press and its release.
    pub id: u32,
    /// The key's letter on a US keyboard, from 0 to 25: its place, whatever the layout.
    pub letter: Option<u8>,
    /// For a digit or a Shift: 1 on the keypad or the right, -1 on the top row or the left, and 0
    /// where the event does not say.
    pub side: i32,
}

impl Press {
    pub fn of(event: &Event<'_>) -> Self {
        let code = event.code.filter(|code| !code.is_empty());
        let name = code.or(event.key).unwrap_or_default();
        let letter = match name.strip_prefix("Key").unwrap_or(name).as_bytes() {
            [letter] if letter.is_ascii_alphabetic() => Some(letter.to_ascii_lowercase() - b'a'),
            _ => None,
        };
        let id = (name.bytes()).fold(0_u32, |id, byte| {
            id.wrapping_mul(31)
                .wrapping_add(byte.to_ascii_lowercase().into())
        });
        // By length, which takes the least code: "Numpad1", "ShiftRight"; "Digit1", "ShiftLeft".
        let side = match name.len() {
            7 | 10 => 1,
            6 | 9 => -1,
            _ => 0,
        };
        Self {
            class: class(event),
            id,
            letter,
            side,
        }
    }
}

fn class(event: &Event<'_>) -> KeyClass {
    if event.composing {
        return KeyClass::Composing;
    }
    let Some(key) = event.key.filter(|key| !key.is_empty()) else {
        return class_by_code(event.code.unwrap_or_default());
    };
    let Some(first) = only_character(key) else {
        return class_by_name(key);
    };
    match first {
        _ if event.command_key => KeyClass::Command,
        b' ' => KeyClass::Space,
        b'0'..=b'9' => KeyClass::Digit,
        b'A'..=b'Z' if event.shift_key == Some(false) && event.caps_lock != Some(true) => {
            KeyClass::BareCapital
        }
        b'A'..=b'Z' => KeyClass::Capital,
        // Unicode's tables are too large for the page, so everything from À on counts as a letter.
        b'a'..=b'z' | 0xc3.. => KeyClass::Letter,
        _ => KeyClass::Symbol,
    }
}

/// The first byte of a text that is one character long.
fn only_character(text: &str) -> Option<u8> {
    let first = text.bytes().next()?;
    (text.len() == first.leading_ones().max(1) as usize).then_some(first)
}

fn class_by_name(name: &str) -> KeyClass {
    match name {
        "Backspace" | "Delete" => KeyClass::Erase,
        "Tab" => KeyClass::Tab,
        "Enter" => KeyClass::Enter,
        "Shift" => KeyClass::Shift,
        "CapsLock" => KeyClass::CapsLock,
        "Control" | "Alt" | "AltGraph" | "Meta" => KeyClass::Command,
        "Space" => KeyClass::Space,
        "Dead" => KeyClass::Symbol,
        "Process" | "Unidentified" => KeyClass::Composing,
        "" => KeyClass::Unknown,
        _ => KeyClass::Other,
    }
}

fn class_by_code(code: &str) -> KeyClass {
    if code.starts_with("Key") {
        KeyClass::Letter
    } else if code.starts_with("Digit") || code.starts_with("Numpad") {
        KeyClass::Digit
    } else {
        let name = code.strip_suffix("Left").or(code.strip_suffix("Right"));
        class_by_name(name.unwrap_or(code))
    }
}
