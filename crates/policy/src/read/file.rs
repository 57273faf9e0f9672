//! A policy file's bytes as text.

use super::Mistake;

pub const MAX_BYTES: usize = 2 << 20;

/// Takes UTF-8, UTF-16 and Windows-1252, any line ends, and the no-break spaces of a web page.
pub fn decode(bytes: &[u8]) -> Result<String, Mistake> {
    let mistake = |line, message: &str| Mistake {
        line,
        message: message.into(),
    };
    if bytes.len() > MAX_BYTES {
        return Err(mistake(
            1,
            &format!("the file is over the limit of {} MiB", MAX_BYTES >> 20),
        ));
    }
    let text = kinesic_intel::decode_text(bytes).map_err(|_| mistake(1, "the file is not text"))?;
    let text = text.replace('\u{a0}', " ");
    match doubtful_line(bytes, &text) {
        Some(line) => Err(mistake(
            line,
            "its encoding is unclear; save the file as UTF-8",
        )),
        None => Ok(text),
    }
}

/// An entry that is read in the wrong code page would never match, and nobody would notice.
/// Western text has few accents in a row, and is not partly UTF-8.
fn doubtful_line(bytes: &[u8], text: &str) -> Option<usize> {
    let is_utf16 = bytes.iter().take(4).any(|byte| *byte == 0);
    if is_utf16 || str::from_utf8(bytes).is_ok() {
        return None;
    }
    let partly_utf8 = bytes.utf8_chunks().any(|chunk| !chunk.valid().is_ascii());
    let most_in_a_row = if partly_utf8 { 0 } else { 2 };
    let is_doubtful = |line: &str| {
        let code = line.split('#').next().unwrap_or(line);
        (code.split(|c: char| c.is_ascii())).any(|run| run.chars().count() > most_in_a_row)
    };
    text.lines().position(is_doubtful).map(|index| index + 1)
}
