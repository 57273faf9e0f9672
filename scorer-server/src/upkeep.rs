//! The work that a scorer does between requests.

use std::sync::Arc;
use std::time::Duration;

use kinesic_engine::review::CHALLENGE_LAPSES_MS;
use kinesic_store::retention::{ASSESSMENTS, RECORDS};
use kinesic_store::{COUNTED_FOR_MS, Result, Store, Visits};
use tokio::sync::oneshot;
use tokio::task::{JoinHandle, JoinSet};
use tokio::time::sleep;

use crate::alerts::courier::{self, Courier};
use crate::alerts::spike;
use crate::assess::Memories;
use crate::clock::{self, Steady};
use crate::learning::drift;
use crate::services::Services;
use crate::settings::{Lifetime, Settings};

const SAVE_EVERY: Duration = Duration::from_millis(200);
const KEEP_RECENT_EVERY: Duration = Duration::from_secs(1);
const CLEAN_EVERY: Duration = Duration::from_secs(60);
const SIGN_EVERY: Duration = Duration::from_secs(10);
/// A clock that is set back by less than this revives no spent token.
const CLEAN_MARGIN_MS: u64 = 3_600_000;

pub struct Upkeep {
    stop_saving: oneshot::Sender<()>,
    saving: JoinHandle<Result<()>>,
    /// These may be cut off at any point.
    chores: JoinSet<()>,
    memories: Arc<Memories>,
    store: Arc<Store>,
}

impl Upkeep {
    pub fn start(services: &Services) -> Self {
        let (settings, assessor) = (&services.settings, &services.assessor);
        let (store, steady) = (|| services.store.clone(), || services.steady.clone());
        let memories = || assessor.memories.clone();
        let courier = Courier {
            store: store(),
            sites: services.sites.clone(),
            sender: services.dashboard.alerts.clone(),
            windows: settings.alerts.windows,
            metrics: assessor.metrics.clone(),
        };
        let mut chores = JoinSet::new();
        chores.spawn(clock::follow(steady(), store()));
        chores.spawn(courier::run(courier.into()));
        chores.spawn(courier::release_future(store()));
        chores.spawn(spike::watch(
            assessor.block_rates.clone(),
            store(),
            steady(),
        ));
        chores.spawn(store().tend());
        chores.spawn(clean(store(), steady()));
        chores.spawn(expire(store(), memories(), steady(), settings.clone()));
        chores.spawn(keep_recent(memories(), store()));
        chores.spawn(sign_ledger(store()));
        chores.spawn(services.accounts.clone().keep_current());
        chores.spawn(services.accounts.clone().take_jobs());
        chores.spawn(assessor.intel.clone().keep_current());
        chores.spawn(assessor.policies.clone().keep_current());
        chores.spawn(assessor.models.clone().keep_current());
        chores.spawn(drift::watch(
            store(),
            assessor.models.clone(),
            settings.drift_threshold,
        ));
        chores.spawn(assessor.keys.clone().follow(store()));
        chores.spawn(memories().follow());
        let ((stop_saving, stop), visits) = (oneshot::channel(), assessor.memories.visits.clone());
        Self {
            stop_saving,
            saving: tokio::spawn(save_visits(visits, steady(), stop)),
            chores,
            memories: memories(),
            store: store(),
        }
    }

    /// Saves the live visits and the campaigns one last time.
    pub async fn finish(mut self) -> anyhow::Result<()> {
        self.chores.shutdown().await;
        drop(self.stop_saving);
        self.saving.await??;
        Ok(self.memories.recent.save(&self.store).await?)
    }
}

/// Never interrupted in mid-save, which would lose the visits in hand.
async fn save_visits(
    visits: Arc<Visits>,
    steady: Arc<Steady>,
    mut stop: oneshot::Receiver<()>,
) -> Result<()> {
    let mut failing = false;
    loop {
        let last = tokio::time::timeout(SAVE_EVERY, &mut stop).await.is_ok();
        let saved = visits.save(steady.unix_ms()).await;
        match &saved {
            _ if last => return saved,
            Err(cause) if !failing => tracing::error!(%cause, "cannot save live visits"),
            Ok(()) if failing => tracing::info!("live visits are being saved again"),
            _ => {}
        }
        failing = saved.is_err();
    }
}

async fn clean(store: Arc<Store>, steady: Arc<Steady>) {
    loop {
        let before_unix_ms = steady.unix_ms().saturating_sub(CLEAN_MARGIN_MS);
        if let Err(cause) = store.forget_spent_tokens(before_unix_ms).await {
            tracing::error!(%cause, "cannot clean up spent tokens");
        }
        if let Err(cause) = store.forget_tabs(before_unix_ms).await {
            tracing::error!(%cause, "cannot clean up the ties of tabs");
        }
        let before_unix_ms = before_unix_ms.saturating_sub(COUNTED_FOR_MS);
        if let Err(cause) = store.forget_sightings(before_unix_ms).await {
            tracing::error!(%cause, "cannot clean up old counts");
        }
        let (now_unix_ms, steady_unix_ms) = (clock::now_unix_ms(), steady.unix_ms());
        let before_unix_ms = steady_unix_ms.saturating_sub(CHALLENGE_LAPSES_MS);
        if let Err(cause) = store.lapse_challenges(before_unix_ms, now_unix_ms).await {
            tracing::error!(%cause, "cannot close old review cases");
        }
        if let Err(cause) = store.forget_logins(steady_unix_ms).await {
            tracing::error!(%cause, "cannot clean up expired logins");
        }
        sleep(CLEAN_EVERY).await;
    }
}

/// Apart from [`clean`], which a long backlog here must not hold up.
async fn expire(
    store: Arc<Store>,
    memories: Arc<Memories>,
    steady: Arc<Steady>,
    settings: Arc<Settings>,
) {
    loop {
        if let Err(cause) = store.finish_site_removals().await {
            tracing::error!(%cause, "cannot delete the data of a removed site");
        }
        let keep_ms = (settings.lifetimes.iter())
            .filter(|it| [RECORDS.setting, ASSESSMENTS.setting].contains(&it.schedule.setting))
            .fold(u64::MAX, |least, it| least.min(it.ms));
        if let Err(cause) = memories
            .recent
            .expire(&store, steady.unix_ms(), keep_ms)
            .await
        {
            tracing::error!(%cause, "cannot clean up the memory of recent visits");
        }
        for Lifetime { schedule, ms } in &settings.lifetimes {
            let (before_unix_ms, setting) =
                (steady.unix_ms().saturating_sub(*ms), schedule.setting);
            match store.expire(schedule, before_unix_ms).await {
                Ok(0) => {}
                Ok(rows) => tracing::info!(setting, rows, "removed expired data"),
                Err(cause) => tracing::error!(%cause, setting, "cannot remove expired data"),
            }
        }
        sleep(CLEAN_EVERY).await;
    }
}

async fn keep_recent(memories: Arc<Memories>, store: Arc<Store>) {
    let mut failing = false;
    loop {
        sleep(KEEP_RECENT_EVERY).await;
        let recent = &memories.recent;
        let kept = (recent.save(&store).await).and(recent.follow_erasures(&store).await);
        if let (Err(cause), false) = (&kept, failing) {
            tracing::error!(%cause, "cannot keep the memory of recent visits in step");
        }
        failing = kept.is_err();
    }
}

async fn sign_ledger(store: Arc<Store>) {
    loop {
        if let Err(cause) = store.sign_ledger().await {
            tracing::error!(%cause, "cannot sign the ledger");
        }
        sleep(SIGN_EVERY).await;
    }
}
