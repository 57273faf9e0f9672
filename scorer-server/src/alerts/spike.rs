//! Notices when a site blocks far more than it usually does: an attack, or a broken page.

use std::collections::HashMap;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use actix_web::web::Data;
use kinesic_store::{Alert, AlertCause, BlockCount, Result, Store};
use kinesic_wire::SiteId;

use crate::clock;
use crate::state::State;

const SHARE_EVERY: Duration = Duration::from_secs(2);
const RECENT_MINUTES: u64 = 10;
/// With fewer earlier verdicts, a site has no usual rate.
const MIN_BASE: u64 = 50;
const MIN_BLOCKED: u64 = 20;
const MIN_RISE: f64 = 0.1;
/// Odds, since a rate that is usually over a third could never triple.
const MIN_ODDS_RATIO: f64 = 3.0;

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
            if let Some(cause) = spike(earlier, recent) {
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

pub async fn watch(state: Data<State>) {
    loop {
        tokio::time::sleep(SHARE_EVERY).await;
        let (now, steady) = (clock::now_unix_ms(), state.steady.unix_ms());
        let shared = state.block_rates.share(&state.store, now, steady);
        if let Err(cause) = shared.await {
            tracing::error!(%cause, "cannot follow block rates");
        }
    }
}

fn spike(earlier: BlockCount, recent: BlockCount) -> Option<AlertCause> {
    if earlier.assessed < MIN_BASE || recent.blocked < MIN_BLOCKED {
        return None;
    }
    let [usual, now] = [earlier, recent].map(|it| it.blocked as f64 / it.assessed as f64);
    let odds_rose = now * (1.0 - usual) >= MIN_ODDS_RATIO * usual * (1.0 - now);
    (now - usual >= MIN_RISE && odds_rose).then(|| AlertCause::BlockRateSpike {
        minutes: RECENT_MINUTES,
        assessed: recent.assessed,
        blocked: recent.blocked,
        usual_rate: (usual * 1e4).round() / 1e4,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn spikes(earlier: (u64, u64), recent: (u64, u64)) -> bool {
        let count = |(blocked, assessed)| BlockCount { assessed, blocked };
        spike(count(earlier), count(recent)).is_some()
    }

    #[test]
    fn a_rate_far_above_the_usual_is_a_spike_whatever_is_usual() {
        assert!(spikes((0, 1000), (20, 100)));
        assert!(spikes((50, 1000), (30, 100)));
        assert!(spikes((500, 1000), (90, 100)));
    }

    #[test]
    fn more_traffic_a_small_rise_a_few_blocks_or_a_new_site_is_not() {
        assert!(!spikes((50, 1000), (5000, 100_000)));
        assert!(!spikes((10, 1000), (50, 1000)));
        assert!(!spikes((400, 1000), (55, 100)));
        assert!(!spikes((0, 1000), (19, 19)));
        assert!(!spikes((0, 49), (100, 100)));
    }
}
