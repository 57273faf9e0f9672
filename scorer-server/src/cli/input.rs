//! Small files that a command is given. `-` is standard input.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use anyhow::{anyhow, ensure};

const MAX_TEXT_BYTES: usize = 1 << 20;

/// Whatever its encoding and line ends.
pub fn read_text(path: &Path) -> anyhow::Result<String> {
    let bytes = read(path, MAX_TEXT_BYTES)?;
    ensure!(
        bytes.len() <= MAX_TEXT_BYTES,
        "it is over the limit of 1 MiB"
    );
    kinesic_intel::decode_text(&bytes).map_err(|_| anyhow!("it is not text"))
}

/// Stops just past the limit, so that the caller can tell.
pub fn read(path: &Path, max_bytes: usize) -> io::Result<Vec<u8>> {
    let source: Box<dyn Read> = match path.to_str() {
        Some("-") => Box::new(io::stdin()),
        _ => Box::new(File::open(path)?),
    };
    let mut bytes = Vec::new();
    source.take(max_bytes as u64 + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}
