//! Reads `key` and `code`. What leaves this file stays in the page, except for the class.

use kinesic_wire::record::KeyClass;

use crate::Event;

pub struct Press {
    pub class: KeyClass,
    /// The same for a key's press and its release.
    pub id: u32,
    /// The key's letter on a US keyboard, from 0 to 25: its place, whatever the layout.
    pub letter: Option<u8>,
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
        Self {
            class: class(event),
            id,
            letter,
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
    let mut chars = key.chars();
    match (chars.next(), chars.next()) {
        (Some(_), None) if event.command_key => KeyClass::Command,
        (Some(' '), None) => KeyClass::Space,
        (Some('0'..='9'), None) => KeyClass::Digit,
        (Some('A'..='Z'), None)
            if event.shift_key == Some(false) && event.caps_lock != Some(true) =>
        {
            KeyClass::BareCapital
        }
        (Some('A'..='Z'), None) => KeyClass::Capital,
        // Unicode's tables are too large for the page, so all other scripts count as letters.
        (Some('a'..='z' | '\u{c0}'..), None) => KeyClass::Letter,
        (Some(_), None) => KeyClass::Symbol,
        _ => class_by_name(key),
    }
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
