//! Text as Windows programs and spreadsheets save it.

use encoding_rs::{UTF_8, WINDOWS_1252};

use super::BadFile;

/// Gives text without a byte-order mark, whose lines end in `\n`.
pub fn decode(bytes: &[u8]) -> Result<String, BadFile> {
    let unless_marked = str::from_utf8(bytes).map_or(WINDOWS_1252, |_| UTF_8);
    let (text, ..) = unless_marked.decode(bytes);
    let text = text.trim_end_matches(['\0', '\x1a']);
    if text.contains('\0') {
        return Err(BadFile::Binary);
    }
    // Files that were joined together have a mark where each began.
    Ok(text
        .replace("\r\n", "\n")
        .replace('\r', "\n")
        .replace('\u{feff}', ""))
}

/// Text that was copied from a web page has no-break spaces, which TOML takes only inside quotes.
/// A file that is valid as it stands keeps them.
pub fn mend_toml(text: String) -> String {
    match text.contains('\u{a0}') && toml::de::DeTable::parse(&text).is_err() {
        true => text.replace('\u{a0}', " "),
        false => text,
    }
}
