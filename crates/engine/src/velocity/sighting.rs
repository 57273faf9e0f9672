//! What the counters are told, and what they answer.

use kinesic_wire::SiteId;
use serde::{Deserialize, Serialize};

/// In place of a token. It is stored.
const WITHDRAWAL: Key = u64::from_be_bytes(*b"withdraw");

/// A keyed hash: even in all its bits, and not of a visitor's choosing.
pub type Key = u64;

/// One account's submission.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Sighting {
    pub site: SiteId,
    pub time_unix_ms: u64,
    /// What paid for it. A second sighting with the same token is not counted.
    pub token: Key,
    /// Sightings that have any of these in common are of one account.
    pub identities: Vec<Key>,
    pub keys: Vec<Key>,
    /// The caller's own, given back in [`Earlier`].
    pub note: u64,
}

/// The accounts under one key, by when each first had it. The counts include the caller's.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Counted {
    pub hour: u32,
    pub day: u32,
    pub week: u32,
    /// Latest first, and without the caller's.
    pub others: Vec<Earlier>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Earlier {
    pub note: u64,
    shared: u64,
}

impl Sighting {
    /// Adding this takes the account out of the counts of these keys, until it brings them again.
    pub fn withdrawal(self) -> Self {
        Self {
            token: WITHDRAWAL,
            ..self
        }
    }

    pub fn is_withdrawal(&self) -> bool {
        self.token == WITHDRAWAL
    }
}

impl Earlier {
    /// `shared` has a bit for each place that [`Earlier::shares`].
    pub fn new(note: u64, shared: u64) -> Self {
        Self { note, shared }
    }

    /// Whether it also had the key at this place in [`Sighting::keys`], which is below 64.
    pub fn shares(self, place: usize) -> bool {
        place < 64 && self.shared >> place & 1 == 1
    }
}
