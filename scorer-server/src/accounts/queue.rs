//! With Redis, whichever replica is free judges the accounts that have news. The events are in the
//! database before they are announced here, so a lost job is only late: see [`super::keep_current`].

use std::time::Duration;

use actix_web::web::Data;
use kinesic_store::{AccountKey, Job, Jobs, Result};
use kinesic_wire::SiteId;

use crate::clock;
use crate::state::State;

const LEASE: Duration = Duration::from_secs(30);
const ASK_EVERY: Duration = Duration::from_millis(100);
const JOBS_AT_ONCE: usize = 16;

/// False if nobody else will do it.
pub async fn announce(state: &State, site: SiteId, accounts: &[AccountKey]) -> bool {
    let body = [&site.0.to_le_bytes(), accounts.as_flattened()].concat();
    match jobs(state) {
        Some(jobs) if !accounts.is_empty() => jobs.add(&body).await,
        _ => false,
    }
}

pub async fn work(state: Data<State>) {
    let Some(jobs) = jobs(&state) else { return };
    loop {
        let taken = jobs.take(JOBS_AT_ONCE).await;
        for job in &taken {
            if judge(&state, job).await.is_ok() {
                jobs.finish(job).await;
            }
        }
        if taken.is_empty() {
            tokio::time::sleep(ASK_EVERY).await;
        }
    }
}

fn jobs(state: &State) -> Option<Jobs> {
    Some(Jobs::new(state.redis.clone()?, "accounts", LEASE))
}

async fn judge(state: &State, job: &Job) -> Result<()> {
    let Some((site, accounts)) = job.body.split_first_chunk() else {
        return Ok(());
    };
    let (site, (accounts, _)) = (SiteId(u32::from_le_bytes(*site)), accounts.as_chunks());
    let settings = super::settings(state, site);
    (state
        .store
        .take_in_steps(site, accounts, &settings, clock::now_unix_ms()))
    .await
}
