//! The signed envelope: a version byte, a [`Batch`] in postcard, and an Ed25519 signature of both.

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use serde::{Deserialize, Serialize};

use crate::visit_key::VisitKey;
use crate::{FORMAT_VERSION, Record, encode};

/// `R` is a [`Record`], or anything that encodes as one.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Batch<R = Record> {
    /// Sealed, and opaque to the page.
    pub ticket: Vec<u8>,
    pub clock: Clock,
    /// The position of `records[0]` in the visit.
    pub first: u32,
    pub records: Vec<R>,
    /// Present in a token, and only there.
    pub submission: Option<Submission<R>>,
}

/// Times on the page's monotonic clock, which records use too.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct Clock {
    /// When the ticket arrived.
    pub ticket_ms: u32,
    pub now_ms: u32,
    /// Time since the ticket that only the wall clock saw: the monotonic one stops in sleep.
    pub slept_ms: u32,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Submission<R = Record> {
    pub action: String,
    pub counter: u32,
    /// What was still in progress. These have no position: the visit goes on unchanged, and later
    /// batches carry their finished forms.
    pub tail: Vec<R>,
}

impl Batch {
    pub fn sign(&self, seed: &[u8; 32]) -> Vec<u8> {
        VisitKey::new(seed).sign(encode(self), None)
    }
}

/// A token is a signed batch in unpadded base64url.
pub fn encode_token(signed: &[u8]) -> String {
    URL_SAFE_NO_PAD.encode(signed)
}

pub(crate) fn decode_token(token: &str) -> Option<Vec<u8>> {
    URL_SAFE_NO_PAD.decode(token).ok()
}

/// The reply to `POST /v1/batch`. Its layout is fixed so that the page needs no deserializer.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Ack {
    /// The first position that the scorer has not seen.
    pub next: u32,
}

impl Ack {
    pub fn encode(self) -> [u8; 5] {
        let [a, b, c, d] = self.next.to_le_bytes();
        [FORMAT_VERSION, a, b, c, d]
    }

    pub fn decode(bytes: &[u8]) -> Option<Self> {
        match *bytes {
            [FORMAT_VERSION, a, b, c, d] => Some(Self {
                next: u32::from_le_bytes([a, b, c, d]),
            }),
            _ => None,
        }
    }
}
