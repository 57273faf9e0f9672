//! Text as Windows programs and spreadsheets save it.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::BadFile;

/// Gives text without a byte-order mark, whose lines end in `\n`.
pub fn decode(bytes: &[u8]) -> Result<String, BadFile> {
    let (text, _, _) = encoding_without_mark(bytes).decode(bytes);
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

/// Only names and comments depend on the code page, so a wrong guess changes no address.
fn encoding_without_mark(bytes: &[u8]) -> &'static Encoding {
    match bytes {
        [1..=127, 0, 1..=127, 0, ..] => UTF_16LE,
        [0, 1..=127, 0, 1..=127, ..] => UTF_16BE,
        _ if str::from_utf8(bytes).is_ok() => UTF_8,
        _ => WINDOWS_1252,
    }
}

/// Text that was copied from a web page has no-break spaces, which TOML takes only inside quotes.
/// A file that is valid as it stands keeps them.
pub fn mend_toml(text: String) -> String {
    match text.contains('\u{a0}') && toml::de::DeTable::parse(&text).is_err() {
        true => text.replace('\u{a0}', " "),
        false => text,
    }
}
