//! Sliding-window counts of the distinct accounts that share a key.

mod log;
mod memory;
mod signposts;
mod window;

use async_trait::async_trait;
use kinesic_wire::SiteId;
use serde::{Deserialize, Serialize};

use crate::Result;
pub use memory::MemoryCounters;

/// How long a sighting counts.
pub const COUNTED_FOR_MS: u64 = 7 * 24 * 3_600_000;
/// How many accounts of a key are described, beyond being counted.
pub const MAX_OTHERS: usize = 32;

/// In place of a token. It is stored.
const WITHDRAWAL: Key = u64::from_be_bytes(*b"withdraw");

/// A keyed hash: even in all its bits, and not of a visitor's choosing.
pub type Key = u64;

/// Not durable by itself: [`crate::Store`] keeps the sightings that it is rebuilt from.
#[async_trait]
pub trait Counters: Send + Sync {
    /// Counts the account under each key that it does not have yet, and reports on all of
    /// [`Sighting::keys`], in order. It is one step: of two calls at once, one sees the other.
    async fn add(&self, sighting: &Sighting) -> Result<Vec<Counted>> {
        self.add_describing(sighting, &[]).await
    }

    /// As [`Counters::add`], but a key whose place in `described` is false gets no
    /// [`Counted::others`], which are most of the work.
    async fn add_describing(&self, sighting: &Sighting, described: &[bool])
    -> Result<Vec<Counted>>;

    /// The week's accounts under each key.
    async fn totals(&self, site: SiteId, keys: &[Key], now_unix_ms: u64) -> Result<Vec<u32>>;

    /// Learns what other replicas have counted, so that the next call has little to read.
    async fn catch_up(&self) {}
}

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
}

impl Earlier {
    /// Whether it also had the key at this place in [`Sighting::keys`], which is below 64.
    pub fn shares(self, place: usize) -> bool {
        place < 64 && self.shared >> place & 1 == 1
    }
}
