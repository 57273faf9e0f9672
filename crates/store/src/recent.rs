//! Each site's memory of recent behaviour, by which replayed recordings are recognised.
//!
//! Without Redis it lives in this process only: after a restart, each recording works once more.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, PoisonError, RwLock};

use kinesic_detect::copies::{Memory, Sketch, VISITS_PER_SITE};
use kinesic_wire::{Record, SiteId, VisitId};

use crate::redis::Feed;
use crate::{Redis, VisitKey};

/// A replica that starts fills its memory from the feed, which all sites share.
const FEED_LENGTH: usize = 5 * VISITS_PER_SITE;

#[derive(Default)]
pub struct RecentBehaviour {
    sites: Mutex<HashMap<SiteId, Arc<RwLock<Memory>>>>,
    feed: Option<Feed>,
}

impl RecentBehaviour {
    pub async fn shared(redis: Arc<Redis>) -> Self {
        let recent = Self {
            feed: Some(Feed::new(redis, "sketches", FEED_LENGTH)),
            ..Self::default()
        };
        recent.catch_up().await;
        recent
    }

    /// How many of the site's other visits these records nearly copy. Of several copies sent at
    /// once, to any replicas, only one is taken for the original.
    pub async fn near_copies(&self, key: VisitKey, records: &[Record]) -> u32 {
        let Some(sketch) = Sketch::of(records) else {
            return 0;
        };
        // The long search runs beside others. Only what arrives meanwhile needs the site to itself.
        let (found, mark) = {
            let memory = self.of(key.site);
            let memory = memory.read().unwrap_or_else(PoisonError::into_inner);
            (memory.copies(key.visit, &sketch, 0), memory.mark())
        };
        if let Some(copies) = found {
            return copies;
        }
        let Some(feed) = &self.feed else {
            return self.with(key.site, |it| it.visit_from(key.visit, sketch, mark));
        };
        let item = (key.site, key.visit, sketch.clone());
        if feed.append(&item, |it| self.remember(it)).await.is_none() {
            self.remember(item);
        }
        let ahead = self.with(key.site, |memory| memory.copies(key.visit, &sketch, mark));
        ahead.unwrap_or(0)
    }

    /// Learns what other replicas have seen, so that the next call has little to read.
    pub async fn catch_up(&self) {
        if let Some(feed) = &self.feed {
            feed.catch_up(|it| self.remember(it)).await;
        }
    }

    fn remember(&self, (site, visit, sketch): (SiteId, VisitId, Sketch)) {
        self.with(site, |memory| memory.remember(visit, sketch));
    }

    fn with<T>(&self, site: SiteId, work: impl FnOnce(&mut Memory) -> T) -> T {
        let memory = self.of(site);
        work(&mut memory.write().unwrap_or_else(PoisonError::into_inner))
    }

    fn of(&self, site: SiteId) -> Arc<RwLock<Memory>> {
        let mut sites = self.sites.lock().unwrap_or_else(PoisonError::into_inner);
        let new = || Arc::new(RwLock::new(Memory::new(VISITS_PER_SITE)));
        sites.entry(site).or_insert_with(new).clone()
    }
}
