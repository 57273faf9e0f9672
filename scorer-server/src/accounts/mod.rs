//! After signup: events in, and each account's state out.

pub mod events;
pub mod export;
mod queue;
pub mod reply;

use std::sync::Arc;
use std::time::Duration;

use kinesic_detect::account::{PageView, Settings};
use kinesic_store::{Event, EventBody, Jobs, Redis, Result, Store};
use kinesic_wire::SiteId;
use serde::Serialize;
use utoipa::ToSchema;

use crate::clock;
use crate::http::in_flight::InFlight;
use crate::policies::Policies;

/// Each may hold megabytes, and all wait for the writer that verdicts need.
const EVENT_CALLS_PER_SITE: usize = 256;
/// No id from a backend has it, so a browser cannot use one of those up.
const FROM_BROWSER: char = '\0';
const CATCH_UP_EVERY: Duration = Duration::from_secs(1);
/// Younger news is still in the hands of the request that brought it.
const CATCH_UP_AFTER_MS: u64 = 5000;
const CATCH_UP_ACCOUNTS: u32 = 500;

#[derive(Serialize, ToSchema)]
pub struct Receipt {
    /// Stored now.
    accepted: usize,
    /// Left out, because the site had used their ids before.
    duplicates: usize,
}

pub struct Accounts {
    store: Arc<Store>,
    policies: Policies,
    /// With Redis, any replica may judge the accounts that have news.
    jobs: Option<Jobs>,
    pub event_calls: InFlight<SiteId>,
}

impl Accounts {
    pub fn new(store: Arc<Store>, policies: Policies, redis: Option<Arc<Redis>>) -> Self {
        Self {
            store,
            policies,
            jobs: redis.map(queue::jobs),
            event_calls: InFlight::new(EVENT_CALLS_PER_SITE),
        }
    }

    pub fn settings(&self, site: SiteId) -> Arc<Settings> {
        self.policies.accounts(site)
    }

    /// Once the events are stored they are accepted: what then fails is caught up later.
    pub async fn ingest(&self, site: SiteId, events: &[Event]) -> Result<Receipt> {
        let (store, settings, now) = (&self.store, self.settings(site), clock::now_unix_ms());
        let stored = store.store_events(site, events, &settings, now).await?;
        if !self.announce(site, &stored.accounts).await
            && let Err(cause) = (store.take_in_steps(site, &stored.accounts, &settings, now)).await
        {
            tracing::error!(%cause, "cannot judge accounts now");
        }
        Ok(Receipt {
            accepted: stored.accepted,
            duplicates: events.len().saturating_sub(stored.accepted),
        })
    }

    /// Takes finished views, each with an id that is the same whenever that view is sent.
    pub async fn add_page_views(
        &self,
        site: SiteId,
        account: &str,
        views: impl IntoIterator<Item = (String, PageView)>,
    ) -> Result<Receipt> {
        let event = |(id, view): (String, PageView)| Event {
            account: account.into(),
            time_unix_ms: view.unix_ms,
            ip: None,
            body: EventBody {
                id: format!("{FROM_BROWSER}{id}"),
                kind: "page_view".into(),
                endpoint: Some(view.path),
                status: None,
                reading: view.reading,
            },
        };
        (self.ingest(site, &Vec::from_iter(views.into_iter().map(event)))).await
    }

    /// Judges the accounts that a crash left with news, and those whose state may change with time.
    pub async fn keep_current(self: Arc<Self>) {
        let mut failing = false;
        loop {
            let caught_up = self.catch_up().await;
            if let (Err(cause), false) = (&caught_up, failing) {
                tracing::error!(%cause, "cannot bring accounts up to date");
            }
            failing = caught_up.is_err();
            if !matches!(caught_up, Ok(true)) {
                tokio::time::sleep(CATCH_UP_EVERY).await;
            }
        }
    }

    /// Returns whether more may be waiting. One site's failure holds up no other.
    async fn catch_up(&self) -> Result<bool> {
        let now = clock::now_unix_ms();
        let before = now.saturating_sub(CATCH_UP_AFTER_MS);
        let mut waiting = (self.store.waiting_accounts(before, CATCH_UP_ACCOUNTS)).await?;
        waiting.sort_unstable_by_key(|(site, _)| site.0);
        let mut done = Ok(waiting.len() == CATCH_UP_ACCOUNTS as usize);
        for of_site in waiting.chunk_by(|a, b| a.0 == b.0) {
            if let Some(&(site, _)) = of_site.first() {
                let accounts: Vec<_> = of_site.iter().map(|(_, account)| *account).collect();
                let settings = self.settings(site);
                let updated = self.store.update_accounts(site, &accounts, &settings, now);
                done = updated.await.and(done);
            }
        }
        done
    }
}
