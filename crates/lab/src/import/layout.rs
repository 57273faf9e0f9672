//! The keys of a US keyboard under their DOM names, found by the names that recorders give them.

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Key {
    /// Empty where the recording does not tell.
    pub code: String,
    pub plain: String,
    pub shifted: String,
}

/// `code`, the characters without and with Shift, legacy key codes, and recorders' names.
type Symbol<'a> = (&'a str, [&'a str; 2], &'a [u32], &'a [&'a str]);

const SYMBOLS: [Symbol<'_>; 17] = [
    ("Space", [" ", " "], &[32], &["spacebar"]),
    ("Minus", ["-", "_"], &[189, 173], &["dash"]),
    ("Equal", ["=", "+"], &[187, 61], &["equals"]),
    ("BracketLeft", ["[", "{"], &[219], &["openbracket"]),
    ("BracketRight", ["]", "}"], &[221], &["closebracket"]),
    ("Backslash", ["\\", "|"], &[220], &["#"]),
    ("Semicolon", [";", ":"], &[186, 59], &[]),
    ("Quote", ["'", "\""], &[222], &[]),
    ("Backquote", ["`", "~"], &[192], &[]),
    ("Comma", [",", "<"], &[188], &[]),
    ("Period", [".", ">"], &[190], &[]),
    ("Slash", ["/", "?"], &[191], &[]),
    ("NumpadMultiply", ["*", "*"], &[106], &["numpadmul"]),
    ("NumpadAdd", ["+", "+"], &[107], &[]),
    ("NumpadSubtract", ["-", "-"], &[109], &["numpadsubstract"]),
    ("NumpadDecimal", [".", "."], &[110], &[]),
    ("NumpadDivide", ["/", "/"], &[111], &[]),
];

/// `code`, `key`, the legacy key code, and recorders' names.
const CONTROLS: [(&str, &str, u32, &[&str]); 24] = [
    ("Backspace", "Backspace", 8, &[]),
    ("Tab", "Tab", 9, &[]),
    ("Enter", "Enter", 13, &["return"]),
    ("NumpadEnter", "Enter", 13, &[]),
    ("ShiftLeft", "Shift", 16, &[]),
    ("ShiftRight", "Shift", 16, &["rshift"]),
    ("ControlLeft", "Control", 17, &["ctrl", "lctrl"]),
    ("ControlRight", "Control", 17, &["rctrl"]),
    ("AltLeft", "Alt", 18, &[]),
    ("AltRight", "AltGraph", 225, &["alt-gr"]),
    ("CapsLock", "CapsLock", 20, &[]),
    ("Escape", "Escape", 27, &[]),
    ("PageUp", "PageUp", 33, &[]),
    ("PageDown", "PageDown", 34, &[]),
    ("End", "End", 35, &[]),
    ("Home", "Home", 36, &[]),
    ("ArrowLeft", "ArrowLeft", 37, &["left"]),
    ("ArrowUp", "ArrowUp", 38, &["up"]),
    ("ArrowRight", "ArrowRight", 39, &["right"]),
    ("ArrowDown", "ArrowDown", 40, &["down"]),
    ("Insert", "Insert", 45, &[]),
    ("Delete", "Delete", 46, &[]),
    ("MetaLeft", "Meta", 91, &["windows", "command", "super"]),
    ("NumLock", "NumLock", 144, &[]),
];

impl Key {
    /// A name that is not known stays as the `key`.
    pub fn named(recorded: &str) -> Self {
        let name = recorded.to_lowercase().replace('_', "");
        let is = |known: &str| known.eq_ignore_ascii_case(&name);
        let character = match name.as_bytes() {
            [byte] if byte.is_ascii_alphanumeric() => Some(byte.to_ascii_uppercase()),
            [b'n', b'u', b'm', b'p', b'a', b'd', digit @ b'0'..=b'9'] => Some(digit + 48),
            _ => None,
        };
        let symbol = || {
            SYMBOLS.iter().find(|(code, [plain, _], _, names)| {
                is(code) || is(plain) || names.iter().any(|n| is(n))
            })
        };
        let control = || {
            CONTROLS
                .iter()
                .find(|(code, key, _, names)| is(code) || is(key) || names.iter().any(|n| is(n)))
        };
        (character.and_then(|code| Self::numbered(code.into())))
            .or_else(|| symbol().map(|(code, keys, ..)| Self::new(code, *keys)))
            .or_else(|| control().map(|(code, key, ..)| Self::new(code, [key, key])))
            .unwrap_or_else(|| Self::new("", [recorded, recorded]))
    }

    /// By the DOM's legacy `keyCode`.
    pub fn numbered(key_code: u32) -> Option<Self> {
        let digit = |zero: u32| (key_code - zero).to_string();
        match key_code {
            48..=57 => {
                let symbol = String::from_iter(")!@#$%^&*(".chars().nth(key_code as usize - 48));
                Some(Self::new(
                    &format!("Digit{}", digit(48)),
                    [&digit(48), &symbol],
                ))
            }
            65..=90 => {
                let capital = char::from_u32(key_code)?.to_string();
                Some(Self::new(
                    &format!("Key{capital}"),
                    [&capital.to_lowercase(), &capital],
                ))
            }
            96..=105 => Some(Self::new(
                &format!("Numpad{}", digit(96)),
                [&digit(96), &digit(96)],
            )),
            229 => Some(Self::new("", ["Unidentified"; 2])),
            _ => {
                let symbol = SYMBOLS.iter().find(|key| key.2.contains(&key_code));
                let control = CONTROLS.iter().find(|key| key.2 == key_code);
                (symbol.map(|(code, keys, ..)| Self::new(code, *keys)))
                    .or_else(|| control.map(|(code, key, ..)| Self::new(code, [key, key])))
            }
        }
    }

    pub fn new(code: &str, [plain, shifted]: [&str; 2]) -> Self {
        Self {
            code: code.into(),
            plain: plain.into(),
            shifted: shifted.into(),
        }
    }

    pub fn is_letter(&self) -> bool {
        self.code.starts_with("Key")
    }
}
