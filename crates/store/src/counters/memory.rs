//! Counters in the scorer's own memory.

use std::collections::HashMap;
use std::sync::{Mutex, MutexGuard};

use async_trait::async_trait;
use kinesic_wire::SiteId;

use super::window::Window;
use super::{Counted, Counters, Key, Sighting};
use crate::mutex::lock;
use crate::{Result, Store};

pub struct MemoryCounters(Mutex<Sites>);

struct Sites {
    windows: HashMap<SiteId, Window>,
    held: usize,
    limit: usize,
}

impl MemoryCounters {
    /// Past `limit` sightings, the site that holds most forgets its oldest.
    pub fn new(limit: usize) -> Self {
        Self(Mutex::new(Sites {
            windows: HashMap::new(),
            held: 0,
            limit,
        }))
    }

    pub async fn restore(store: &Store, limit: usize) -> Result<Self> {
        let counters = Self::new(limit);
        store
            .each_sighting(|sighting| counters.count(sighting))
            .await?;
        Ok(counters)
    }

    pub(crate) fn count(&self, sighting: &Sighting) {
        self.sites().add(sighting);
    }

    fn sites(&self) -> MutexGuard<'_, Sites> {
        lock(&self.0)
    }
}

#[async_trait]
impl Counters for MemoryCounters {
    async fn add_describing(
        &self,
        sighting: &Sighting,
        described: &[bool],
    ) -> Result<Vec<Counted>> {
        let mut sites = self.sites();
        sites.add(sighting);
        Ok(sites
            .windows
            .entry(sighting.site)
            .or_default()
            .report(sighting, described))
    }

    async fn totals(&self, site: SiteId, keys: &[Key], now_unix_ms: u64) -> Result<Vec<u32>> {
        let sites = self.sites();
        let window = sites.windows.get(&site);
        let total = |key: &Key| window.map_or(0, |window| window.total(*key, now_unix_ms));
        Ok(keys.iter().map(total).collect())
    }
}

impl Sites {
    fn add(&mut self, sighting: &Sighting) {
        let window = self.windows.entry(sighting.site).or_default();
        self.held -= window.len();
        window.add(sighting);
        self.held += window.len();
        if self.held > self.limit
            && let Some(largest) = self.windows.values_mut().max_by_key(|window| window.len())
        {
            largest.forget_oldest();
            self.held -= 1;
        }
    }
}
