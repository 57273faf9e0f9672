//! Sliding-window counts of the distinct accounts that share a key.

mod log;
mod memory;
mod sparse_index;
mod window;

use async_trait::async_trait;
use kinesic_engine::velocity::{Counted, Key, Sighting};
use kinesic_wire::SiteId;

use crate::Result;
pub use memory::MemoryCounters;

/// How long a sighting counts.
pub const COUNTED_FOR_MS: u64 = 7 * 24 * 3_600_000;
/// How many accounts of a key are described, beyond being counted.
pub const MAX_OTHERS: usize = 32;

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

    /// Counts sightings that have been committed, so a failure must not reach the caller.
    async fn learn(&self, sightings: &[Sighting]) {
        for sighting in sightings {
            if let Err(cause) = self.add(sighting).await {
                tracing::error!(%cause, "cannot count a stored sighting until the next start");
            }
        }
    }

    /// The week's accounts under each key.
    async fn totals(&self, site: SiteId, keys: &[Key], now_unix_ms: u64) -> Result<Vec<u32>>;

    /// Learns what other replicas have counted, so that the next call has little to read.
    async fn catch_up(&self) {}
}
