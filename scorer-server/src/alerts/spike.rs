//! Adds up all replicas' verdicts, so that the engine can notice a spike in a site's block rate.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use kinesic_engine::alert::spike::{self, RECENT_MINUTES};
use kinesic_store::{Alert, BlockCount, Result, Store};
use kinesic_wire::SiteId;

use crate::clock::{self, Steady};

const SHARE_EVERY: Duration = Duration::from_secs(2);

/// This replica's verdicts since it last added them to the database's counts.
#[derive(Default)]
pub struct BlockRates(Mutex<HashMap<SiteId, BlockCount>>);

impl BlockRates {
    pub fn count(&self, site: SiteId, is_blocked: bool) {
        let mut sites = self.sites();
        let count = sites.entry(site).or_default();
        count.assessed += 1;
        count.blocked += u64::from(is_blocked);
    }

    async fn share(&self, store: &Store, now_unix_ms: u64, steady_unix_ms: u64) -> Result<()> {
        let counts = Vec::from_iter(self.sites().drain());
        store
            .add_block_counts(&counts, now_unix_ms, steady_unix_ms)
            .await?;
        for &(site, _) in counts.iter().filter(|(_, count)| count.blocked > 0) {
            let since_unix_ms = now_unix_ms.saturating_sub(RECENT_MINUTES * 60_000);
            let (earlier, recent) = store.block_counts(site, since_unix_ms).await?;
            if let Some(cause) = spike::check(earlier, recent) {
                let alert = Alert {
                    site,
                    time_unix_ms: now_unix_ms,
                    cause,
                };
                store.raise_alert(&alert).await?;
            }
        }
        Ok(())
    }

    fn sites(&self) -> MutexGuard<'_, HashMap<SiteId, BlockCount>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

pub async fn watch(rates: Arc<BlockRates>, store: Arc<Store>, steady: Arc<Steady>) {
    loop {
        tokio::time::sleep(SHARE_EVERY).await;
        let shared = rates.share(&store, clock::now_unix_ms(), steady.unix_ms());
        if let Err(cause) = shared.await {
            tracing::error!(%cause, "cannot follow block rates");
        }
    }
}
