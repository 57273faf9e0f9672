//! Counters that all replicas keep in step. Without Redis, each counts on by itself.

use std::sync::Arc;

use async_trait::async_trait;
use kinesic_wire::SiteId;

use super::Redis;
use super::feed::Feed;
use crate::{Counted, Counters, Key, MemoryCounters, Result, Sighting, Store};

/// A replica that starts reads the database, so the feed need only cover one that pauses.
const FEED_LENGTH: usize = 100_000;

pub struct RedisCounters {
    index: MemoryCounters,
    feed: Feed,
}

impl RedisCounters {
    pub async fn restore(redis: Arc<Redis>, store: &Store, limit: usize) -> Result<Self> {
        let feed = Feed::new(redis, "sightings", FEED_LENGTH);
        feed.skip_to_end().await;
        let index = MemoryCounters::restore(store, limit).await?;
        Ok(Self { index, feed })
    }
}

#[async_trait]
impl Counters for RedisCounters {
    async fn add_describing(
        &self,
        sighting: &Sighting,
        described: &[bool],
    ) -> Result<Vec<Counted>> {
        (self.feed.append(sighting, |it| self.index.count(&it))).await;
        self.index.add_describing(sighting, described).await
    }

    async fn totals(&self, site: SiteId, keys: &[Key], now_unix_ms: u64) -> Result<Vec<u32>> {
        self.index.totals(site, keys, now_unix_ms).await
    }

    async fn catch_up(&self) {
        self.feed.catch_up(|it| self.index.count(&it)).await;
    }
}
