//! The work that a scorer does between requests.

use std::time::Duration;

use actix_web::web::Data;
use kinesic_store::{COUNTED_FOR_MS, Result};
use tokio::sync::oneshot;
use tokio::task::{JoinHandle, JoinSet};
use tokio::time::sleep;

use crate::alerts::{courier, spike};
use crate::clock;
use crate::reviews::CHALLENGE_LAPSES_MS;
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
    /// These may be cut off at any point.
    chores: JoinSet<()>,
}

impl Upkeep {
    pub fn start(state: &Data<State>) -> Self {
        let mut chores = JoinSet::new();
        chores.spawn(clock::follow(state.clone()));
        chores.spawn(courier::run(state.clone()));
        chores.spawn(courier::release_future(state.clone()));
        chores.spawn(spike::watch(state.clone()));
        chores.spawn(state.store.clone().tend());
        chores.spawn(clean(state.clone()));
        chores.spawn(expire(state.clone()));
        chores.spawn(sign_ledger(state.clone()));
        chores.spawn(crate::accounts::keep_current(state.clone()));
        chores.spawn(crate::accounts::queue::work(state.clone()));
        chores.spawn(state.intel.clone().keep_current());
        chores.spawn(state.policies.clone().keep_current());
        chores.spawn(state.models.clone().keep_current());
        chores.spawn(crate::learning::drift::watch(state.clone()));
        chores.spawn(crate::keys::follow(state.clone()));
        chores.spawn(crate::memories::follow(state.clone()));
        let (stop_saving, stop) = oneshot::channel();
        Self {
            stop_saving,
            saving: tokio::spawn(save_visits(state.clone(), stop)),
            chores,
        }
    }

    /// Saves the live visits one last time.
    pub async fn finish(mut self) -> anyhow::Result<()> {
        self.chores.shutdown().await;
        drop(self.stop_saving);
        Ok(self.saving.await??)
    }
}

/// Never interrupted in mid-save, which would lose the visits in hand.
async fn save_visits(state: Data<State>, mut stop: oneshot::Receiver<()>) -> Result<()> {
    let mut failing = false;
    loop {
        let last = tokio::time::timeout(SAVE_EVERY, &mut stop).await.is_ok();
        let saved = state.visits.save(state.steady.unix_ms()).await;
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
        let before_unix_ms = state.steady.unix_ms().saturating_sub(CLEAN_MARGIN_MS);
        if let Err(cause) = state.store.forget_spent_tokens(before_unix_ms).await {
            tracing::error!(%cause, "cannot clean up spent tokens");
        }
        if let Err(cause) = state.store.forget_tabs(before_unix_ms).await {
            tracing::error!(%cause, "cannot clean up the ties of tabs");
        }
        let before_unix_ms = before_unix_ms.saturating_sub(COUNTED_FOR_MS);
        if let Err(cause) = state.store.forget_sightings(before_unix_ms).await {
            tracing::error!(%cause, "cannot clean up old counts");
        }
        let (now_unix_ms, steady_unix_ms) = (clock::now_unix_ms(), state.steady.unix_ms());
        let before_unix_ms = steady_unix_ms.saturating_sub(CHALLENGE_LAPSES_MS);
        if let Err(cause) = state
            .store
            .lapse_challenges(before_unix_ms, now_unix_ms)
            .await
        {
            tracing::error!(%cause, "cannot close old review cases");
        }
        if let Err(cause) = state.store.forget_logins(steady_unix_ms).await {
            tracing::error!(%cause, "cannot clean up expired logins");
        }
        sleep(CLEAN_EVERY).await;
    }
}

/// Apart from [`clean`], which a long backlog here must not hold up.
async fn expire(state: Data<State>) {
    loop {
        if let Err(cause) = state.store.finish_site_removals().await {
            tracing::error!(%cause, "cannot delete the data of a removed site");
        }
        for Lifetime { schedule, ms } in &state.settings.lifetimes {
            let (before_unix_ms, setting) =
                (state.steady.unix_ms().saturating_sub(*ms), schedule.setting);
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
