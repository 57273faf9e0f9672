//! Reads text files as people save them: gzipped or not, in UTF-8 or UTF-16, with any line ending.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Cursor, Read};
use std::path::Path;

use encoding_rs::{UTF_16BE, UTF_16LE, WINDOWS_1252};
use encoding_rs_io::DecodeReaderBytesBuilder;
use flate2::read::MultiGzDecoder;

/// About an hour of pointer movement at 60 events a second.
pub const MAX_LINE_BYTES: usize = 16 << 20;

/// The lines that are not blank. Reading goes on after a line that is too long, and ends after an
/// error of the file itself.
pub struct Lines {
    reader: Option<Box<dyn BufRead>>,
    number: u64,
    after_return: bool,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Line {
    /// From 1, counting blank lines too.
    pub number: u64,
    pub text: String,
}

#[derive(Debug, thiserror::Error)]
pub enum LineError {
    #[error("line {0}: it is longer than the limit of {limit} MiB", limit = MAX_LINE_BYTES >> 20)]
    TooLong(u64),
    #[error("line {0}: cannot read on: {1}")]
    Unreadable(u64, io::Error),
}

impl Lines {
    pub fn open(path: &Path) -> io::Result<Self> {
        Self::new(File::open(path)?)
    }

    pub fn new(source: impl Read + 'static) -> io::Result<Self> {
        Ok(Self {
            reader: Some(Box::new(BufReader::with_capacity(1 << 16, decode(source)?))),
            number: 0,
            after_return: false,
        })
    }

    /// The next line, cut just past the limit. `None` at the end.
    fn read(&mut self) -> io::Result<Option<Vec<u8>>> {
        let Some(reader) = &mut self.reader else {
            return Ok(None);
        };
        let mut line = Vec::new();
        loop {
            let buffer = reader.fill_buf()?;
            if buffer.is_empty() {
                self.reader = None;
                return Ok(Some(line));
            }
            if std::mem::take(&mut self.after_return) && buffer.starts_with(b"\n") {
                reader.consume(1);
                continue;
            }
            let end = memchr::memchr2(b'\n', b'\r', buffer);
            let length = end.unwrap_or(buffer.len());
            let room = (MAX_LINE_BYTES + 1).saturating_sub(line.len());
            line.extend_from_slice(buffer.get(..length.min(room)).unwrap_or_default());
            self.after_return = buffer.get(length) == Some(&b'\r');
            reader.consume(length + usize::from(end.is_some()));
            if end.is_some() {
                return Ok(Some(line));
            }
        }
    }
}

impl Iterator for Lines {
    type Item = Result<Line, LineError>;

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            self.number += 1;
            let number = self.number;
            let bytes = match self.read().transpose()? {
                Ok(bytes) if bytes.len() <= MAX_LINE_BYTES => bytes,
                Ok(_) => return Some(Err(LineError::TooLong(number))),
                Err(error) => {
                    self.reader = None;
                    return Some(Err(LineError::Unreadable(number, error)));
                }
            };
            let text = to_text(bytes);
            if !text.trim().is_empty() {
                return Some(Ok(Line { number, text }));
            }
        }
    }
}

/// Unpacks gzip, and turns UTF-16 into UTF-8.
pub(crate) fn decode(source: impl Read + 'static) -> io::Result<impl Read> {
    let (head, source) = peek(source)?;
    let (head, plain) = peek::<Box<dyn Read>>(match head[..] {
        [0x1f, 0x8b] => Box::new(MultiGzDecoder::new(source)),
        _ => Box::new(source),
    })?;
    // With no byte-order mark, UTF-16 shows in the zero half of its first character.
    let unmarked = match head[..] {
        [1..=127, 0] => Some(UTF_16LE),
        [0, 1..=127] => Some(UTF_16BE),
        _ => None,
    };
    Ok(DecodeReaderBytesBuilder::new()
        .encoding(unmarked)
        .utf8_passthru(true)
        .strip_bom(true)
        .build(plain))
}

/// The first two bytes, and a reader that still has them.
fn peek<R: Read>(mut source: R) -> io::Result<(Vec<u8>, impl Read + use<R>)> {
    let mut head = Vec::new();
    source.by_ref().take(2).read_to_end(&mut head)?;
    Ok((head.clone(), Cursor::new(head).chain(source)))
}

/// What is not UTF-8 is taken as Latin-1. Joined files have byte-order marks in the middle.
fn to_text(bytes: Vec<u8>) -> String {
    let text = String::from_utf8(bytes).unwrap_or_else(|error| {
        let (text, _) = WINDOWS_1252.decode_without_bom_handling(error.as_bytes());
        text.into_owned()
    });
    match text.strip_prefix('\u{feff}') {
        Some(rest) => rest.into(),
        None => text,
    }
}
