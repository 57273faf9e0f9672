//! Baselines, observations and populations are stored as a version byte and then postcard, which
//! knows fields and variants by their order. Any change but a new last variant needs a new version.
//! A new variant still needs a database migration, to keep out the builds that cannot read it.

use serde::Serialize;
use serde::de::DeserializeOwned;
use sha2::{Digest, Sha256};

const FORMAT_VERSION: u8 = 1;

#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
pub enum StoredError {
    #[error(
        "it has format version {0}, and this build reads version {FORMAT_VERSION}; upgrade Kinesic"
    )]
    UnknownVersion(u8),
    #[error("it is corrupt")]
    Corrupt,
}

pub fn encode(value: &impl Serialize) -> Vec<u8> {
    // Writing to a vector fails only on sequences of unknown length, which no type here has.
    postcard::to_extend(value, vec![FORMAT_VERSION]).unwrap_or_default()
}

pub fn decode<T: DeserializeOwned>(bytes: &[u8]) -> Result<T, StoredError> {
    match bytes.split_first() {
        Some((&FORMAT_VERSION, body)) => match postcard::take_from_bytes(body) {
            Ok((value, [])) => Ok(value),
            _ => Err(StoredError::Corrupt),
        },
        Some((&version, _)) => Err(StoredError::UnknownVersion(version)),
        None => Err(StoredError::Corrupt),
    }
}

/// Stands for a text of any length, and is the same in every release.
pub fn digest<const N: usize>(pieces: &[&[u8]]) -> [u8; N] {
    let mut hash = Sha256::new();
    for piece in pieces {
        hash.update((piece.len() as u64).to_le_bytes());
        hash.update(piece);
    }
    hash.finalize().first_chunk().copied().unwrap_or([0; N])
}
