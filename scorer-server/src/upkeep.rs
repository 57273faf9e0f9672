//! The work that a scorer does between requests.

use std::time::Duration;

use actix_web::web::Data;
use kinesic_store::{COUNTED_FOR_MS, Result};
use tokio::sync::oneshot;
use tokio::task::JoinHandle;
use tokio::time::sleep;

use crate::clock;
use crate::settings::Lifetime;
use crate::state::State;

const SAVE_EVERY: Duration = Duration::from_millis(200);
const CLEAN_EVERY: Duration = Duration::from_secs(60);
const SIGN_EVERY: Duration = Duration::from_secs(10);
/// A clock that is set back by less than this revives no spent token.
const CLEAN_MARGIN_MS: u64 = 3_600_000;

pub struct Upkeep {
    stop_saving: oneshot::Sender<()>,
    saving: JoinHandle<Result<()>>,
    cleaning: JoinHandle<()>,
    expiring: JoinHandle<()>,
    signing: JoinHandle<()>,
    following_intel: JoinHandle<()>,
    following_policies: JoinHandle<()>,
    following_replicas: JoinHandle<()>,
}

impl Upkeep {
    pub fn start(state: &Data<State>) -> Self {
        let (stop_saving, stop) = oneshot::channel();
        Self {
            stop_saving,
            saving: tokio::spawn(save_visits(state.clone(), stop)),
            cleaning: tokio::spawn(clean(state.clone())),
            expiring: tokio::spawn(expire(state.clone())),
            signing: tokio::spawn(sign_ledger(state.clone())),
            following_intel: tokio::spawn(state.intel.clone().keep_current()),
            following_policies: tokio::spawn(state.policies.clone().keep_current()),
            following_replicas: tokio::spawn(crate::memories::follow(state.clone())),
        }
    }

    /// Saves the live visits one last time.
    pub async fn finish(self) -> anyhow::Result<()> {
        self.cleaning.abort();
        self.expiring.abort();
        self.signing.abort();
        self.following_intel.abort();
        self.following_policies.abort();
        self.following_replicas.abort();
        drop(self.stop_saving);
        Ok(self.saving.await??)
    }
}

/// Never interrupted in mid-save, which would lose the visits in hand.
async fn save_visits(state: Data<State>, mut stop: oneshot::Receiver<()>) -> Result<()> {
    let mut failing = false;
    loop {
        let last = tokio::time::timeout(SAVE_EVERY, &mut stop).await.is_ok();
        let saved = state.visits.save(clock::now_unix_ms()).await;
        match &saved {
            _ if last => return saved,
            Err(cause) if !failing => tracing::error!(%cause, "cannot save live visits"),
            Ok(()) if failing => tracing::info!("live visits are being saved again"),
            _ => {}
        }
        failing = saved.is_err();
    }
}

async fn clean(state: Data<State>) {
    loop {
        let before_unix_ms = clock::now_unix_ms().saturating_sub(CLEAN_MARGIN_MS);
        if let Err(cause) = state.store.forget_spent_tokens(before_unix_ms).await {
            tracing::error!(%cause, "cannot clean up spent tokens");
        }
        let before_unix_ms = before_unix_ms.saturating_sub(COUNTED_FOR_MS);
        if let Err(cause) = state.store.forget_sightings(before_unix_ms).await {
            tracing::error!(%cause, "cannot clean up old counts");
        }
        if let Err(cause) = state.store.forget_logins(clock::now_unix_ms()).await {
            tracing::error!(%cause, "cannot clean up expired logins");
        }
        sleep(CLEAN_EVERY).await;
    }
}

/// Apart from [`clean`], which a long backlog here must not hold up.
async fn expire(state: Data<State>) {
    loop {
        for Lifetime { schedule, ms } in &state.settings.lifetimes {
            let (before_unix_ms, setting) =
                (clock::now_unix_ms().saturating_sub(*ms), schedule.setting);
            match state.store.expire(schedule, before_unix_ms).await {
                Ok(0) => {}
                Ok(rows) => tracing::info!(setting, rows, "removed expired data"),
                Err(cause) => tracing::error!(%cause, setting, "cannot remove expired data"),
            }
        }
        sleep(CLEAN_EVERY).await;
    }
}

async fn sign_ledger(state: Data<State>) {
    loop {
        if let Err(cause) = state.store.sign_ledger().await {
            tracing::error!(%cause, "cannot sign the ledger");
        }
        sleep(SIGN_EVERY).await;
    }
}
