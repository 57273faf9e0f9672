//! A policy file's bytes as text.

use encoding_rs::{UTF_8, WINDOWS_1252};

use super::Mistake;

pub const MAX_BYTES: usize = 2 << 20;

/// Takes UTF-8, UTF-16 and Windows-1252, any line ends, and the no-break spaces of a web page.
pub fn decode(bytes: &[u8]) -> Result<String, Mistake> {
    let refuse = |message| Err(Mistake { line: 1, message });
    if bytes.len() > MAX_BYTES {
        let limit = MAX_BYTES >> 20;
        return refuse(format!("the file is over the limit of {limit} MiB"));
    }
    let unless_marked = str::from_utf8(bytes).map_or(WINDOWS_1252, |_| UTF_8);
    let (text, ..) = unless_marked.decode(bytes);
    let text = text.trim_end_matches(['\0', '\x1a']);
    if text.contains('\0') {
        return refuse("the file is not text, or is UTF-16 without a byte-order mark".into());
    }
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    Ok(text.replace('\u{feff}', "").replace('\u{a0}', " "))
}
