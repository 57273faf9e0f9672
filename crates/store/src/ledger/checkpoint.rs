//! A signed statement of the chain's hash at one entry.

use std::fmt;
use std::str::FromStr;

use ed25519_dalek::{Signature, Signer, SigningKey, VerifyingKey};
use hex::FromHex;
use serde::{Deserialize, Serialize};

use super::entry::{Entry, Hash, Written, kind};

const FORMAT: u32 = 1;

/// One that exists is correctly signed by its public key.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Checkpoint {
    pub(crate) entry: u64,
    pub(crate) hash: Hash,
    pub(crate) public_key: VerifyingKey,
    time_unix_ms: u64,
    signature: Signature,
}

/// As it is exported.
#[derive(Serialize, Deserialize)]
struct Json {
    format: u32,
    entry: u64,
    hash: String,
    time_unix_ms: u64,
    public_key: String,
    signature: String,
}

impl Checkpoint {
    pub(crate) fn sign(key: &SigningKey, entry: u64, hash: Hash, time_unix_ms: u64) -> Self {
        Self {
            entry,
            hash,
            time_unix_ms,
            public_key: key.verifying_key(),
            signature: key.sign(message(entry, &hash, time_unix_ms).as_bytes()),
        }
    }

    /// The number of the last entry that it covers.
    pub fn entry(&self) -> u64 {
        self.entry
    }

    /// It follows the entry that it signs, so that it cannot be taken out of the chain.
    pub(super) fn to_entry(&self) -> Entry {
        (Entry::new(kind::CHECKPOINT).at(self.time_unix_ms))
            .with("signature", hex::encode(self.signature.to_bytes()))
    }

    /// `None` unless `written` is the key's signature on the entry before it.
    pub(crate) fn of_entry(written: &Written, hash: Hash, key: VerifyingKey) -> Option<Self> {
        let signature = FromHex::from_hex(written.detail("signature").as_str()?).ok()?;
        let checkpoint = Self {
            entry: written.number.checked_sub(1)?,
            hash,
            time_unix_ms: written.time_unix_ms,
            public_key: key,
            signature: Signature::from_bytes(&signature),
        };
        checkpoint.if_signed()
    }

    fn of_json(json: &Json) -> Option<Self> {
        let checkpoint = Self {
            entry: json.entry,
            hash: FromHex::from_hex(&json.hash).ok()?,
            time_unix_ms: json.time_unix_ms,
            public_key: VerifyingKey::from_bytes(&FromHex::from_hex(&json.public_key).ok()?)
                .ok()?,
            signature: Signature::from_bytes(&FromHex::from_hex(&json.signature).ok()?),
        };
        checkpoint.if_signed()
    }

    fn if_signed(self) -> Option<Self> {
        let message = message(self.entry, &self.hash, self.time_unix_ms);
        let checked = (self.public_key).verify_strict(message.as_bytes(), &self.signature);
        checked.is_ok().then_some(self)
    }
}

fn message(entry: u64, hash: &Hash, time_unix_ms: u64) -> String {
    let hash = hex::encode(hash);
    format!("kinesic checkpoint {FORMAT} {entry} {hash} {time_unix_ms}")
}

impl FromStr for Checkpoint {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let json: Json = serde_json::from_str(text).map_err(|cause| {
            format!("it is not what `kinesic audit checkpoint` prints: {cause}")
        })?;
        if json.format != FORMAT {
            return Err(format!(
                "its format, {}, needs a newer Kinesic",
                json.format
            ));
        }
        Self::of_json(&json).ok_or_else(|| "it was changed after it was signed".into())
    }
}

impl fmt::Display for Checkpoint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let json = Json {
            format: FORMAT,
            entry: self.entry,
            hash: hex::encode(self.hash),
            time_unix_ms: self.time_unix_ms,
            public_key: hex::encode(self.public_key.as_bytes()),
            signature: hex::encode(self.signature.to_bytes()),
        };
        f.write_str(&serde_json::to_string(&json).map_err(|_| fmt::Error)?)
    }
}
