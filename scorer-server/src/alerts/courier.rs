//! Empties the outbox. Each destination has a task of its own, so none waits for another.

use std::collections::HashMap;
use std::sync::Arc;
use std::time::Duration;

use kinesic_store::{Attempt, Destination, Ending, Parcel, Result, Store, Windows};
use tokio::task::{AbortHandle, JoinSet};
use tokio::time::sleep;

use super::Sender;
use super::retry::{LONGEST_PAUSE_MS, LONGEST_WAIT_MS};
use crate::clock;
use crate::metrics::Metrics;
use crate::sites::Directory;

const LOOK_EVERY: Duration = Duration::from_millis(250);
const RELEASE_EVERY: Duration = Duration::from_secs(5);
const REST_AFTER_ERROR: Duration = Duration::from_secs(5);

pub struct Courier {
    pub store: Arc<Store>,
    pub sites: Arc<Directory>,
    pub sender: Arc<Sender>,
    pub windows: Windows,
    pub metrics: Arc<Metrics>,
}

/// May be stopped at any point: what it held is taken up again when its lease ends.
pub async fn run(courier: Arc<Courier>) {
    let mut rounds = JoinSet::new();
    let mut busy = HashMap::new();
    let mut failing = false;
    loop {
        while rounds.try_join_next().is_some() {}
        busy.retain(|_, round: &mut AbortHandle| !round.is_finished());
        let waiting = due(&courier).await;
        if let (Err(cause), false) = (&waiting, failing) {
            tracing::error!(%cause, "cannot read the outbox");
        }
        failing = waiting.is_err();
        for id in waiting.unwrap_or_default() {
            let start = |id: &String| rounds.spawn(round(courier.clone(), id.clone()));
            busy.entry(id).or_insert_with_key(start);
        }
        sleep(LOOK_EVERY).await;
    }
}

/// Any replica's clock may have been set back, so this does not wait to see a step of its own.
pub async fn release_future(store: Arc<Store>) {
    loop {
        let now = clock::now_unix_ms();
        let released = store.release_future_deliveries(now, LONGEST_WAIT_MS, LONGEST_PAUSE_MS);
        if let Err(cause) = released.await {
            tracing::debug!(%cause, "cannot look for alerts that are due too late");
        }
        sleep(RELEASE_EVERY).await;
    }
}

async fn due(courier: &Courier) -> Result<Vec<String>> {
    let (store, windows) = (&courier.store, courier.windows);
    store.pack_alerts(clock::now_unix_ms(), windows).await?;
    store.destinations_due(clock::now_unix_ms()).await
}

async fn round(courier: Arc<Courier>, destination: String) {
    if let Err(cause) = serve(&courier, &destination).await {
        tracing::error!(%cause, destination, "cannot send alerts");
        sleep(REST_AFTER_ERROR).await;
    }
}

/// Sends, one at a time and oldest first, until nothing is due.
async fn serve(courier: &Courier, id: &str) -> Result<()> {
    let (store, sender) = (&courier.store, &courier.sender);
    let Some(to) = store.destination(id).await? else {
        return Ok(());
    };
    let Some(site) = courier.sites.by_id(to.site).await? else {
        return Ok(());
    };
    loop {
        let claimed = store.claim_delivery(id, clock::now_unix_ms(), sender.lease_ms());
        let Some(parcel) = claimed.await? else {
            return Ok(());
        };
        let attempt = sender.deliver(store, &site, &to, &parcel).await?;
        report(&courier.metrics, &to, &parcel, &attempt);
    }
}

fn report(metrics: &Metrics, to: &Destination, parcel: &Parcel, attempt: &Attempt) {
    let (destination, delivery, result) = (&to.id, &parcel.delivery.id, &attempt.result);
    let outcome = match attempt.ending {
        Ending::Delivered => "delivered",
        Ending::RetryAt { .. } => {
            tracing::warn!(destination, delivery, result, "an alert will be sent again");
            "retried"
        }
        Ending::GivenUp | Ending::Gone => {
            tracing::error!(destination, delivery, result, "an alert was given up");
            "failed"
        }
    };
    metrics.attempted(to.target.channel(), outcome);
}
