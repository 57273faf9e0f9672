//! With Redis, whichever replica is free judges the accounts that have news. The events are in the
//! database before they are announced here, so a lost job is only late: see [`Accounts::keep_current`].

use std::sync::Arc;
use std::time::Duration;

use kinesic_store::{AccountKey, Job, Jobs, Redis, Result};
use kinesic_wire::SiteId;

use super::Accounts;
use crate::clock;

const LEASE: Duration = Duration::from_secs(30);
const ASK_EVERY: Duration = Duration::from_millis(100);
const JOBS_AT_ONCE: usize = 16;

pub fn jobs(redis: Arc<Redis>) -> Jobs {
    Jobs::new(redis, "accounts", LEASE)
}

impl Accounts {
    /// False if nobody else will do it.
    pub(super) async fn announce(&self, site: SiteId, accounts: &[AccountKey]) -> bool {
        let body = [&site.0.to_le_bytes(), accounts.as_flattened()].concat();
        match &self.jobs {
            Some(jobs) if !accounts.is_empty() => jobs.add(&body).await,
            _ => false,
        }
    }

    pub async fn take_jobs(self: Arc<Self>) {
        while let Some(jobs) = &self.jobs {
            let taken = jobs.take(JOBS_AT_ONCE).await;
            for job in &taken {
                if self.judge(job).await.is_ok() {
                    jobs.finish(job).await;
                }
            }
            if taken.is_empty() {
                tokio::time::sleep(ASK_EVERY).await;
            }
        }
    }

    async fn judge(&self, job: &Job) -> Result<()> {
        let Some((site, accounts)) = job.body.split_first_chunk() else {
            return Ok(());
        };
        let (site, (accounts, _)) = (SiteId(u32::from_le_bytes(*site)), accounts.as_chunks());
        let (settings, now) = (self.settings(site), clock::now_unix_ms());
        (self.store.take_in_steps(site, accounts, &settings, now)).await
    }
}
