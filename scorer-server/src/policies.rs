//! A running scorer's view of the sites' policies, which other processes apply.

mod versions;

use std::collections::HashMap;
use std::sync::{Arc, PoisonError, RwLock};
use std::time::Duration;

use kinesic_detect::account;
use kinesic_policy::Policy;
use kinesic_store::{Result, Store};
use kinesic_wire::SiteId;

pub use versions::{Applied, apply, newest, read, text};

const REFRESH_EVERY: Duration = Duration::from_millis(250);

#[derive(Clone)]
pub struct Policies {
    store: Arc<Store>,
    by_site: Arc<RwLock<HashMap<SiteId, Known>>>,
}

/// The default is version 0, which a site has until it applies a policy.
#[derive(Default)]
pub struct InForce {
    pub version: u32,
    pub policy: Policy,
}

#[derive(Clone, Default)]
struct Known {
    /// Above the version in force if this build cannot read it.
    newest: u32,
    in_force: Arc<InForce>,
}

impl Policies {
    pub async fn load(store: Arc<Store>) -> Result<Self> {
        let policies = Self {
            store,
            by_site: Arc::default(),
        };
        policies.refresh().await?;
        Ok(policies)
    }

    pub fn in_force(&self, site: SiteId) -> Arc<InForce> {
        self.known(site).unwrap_or_default().in_force
    }

    pub fn accounts(&self, site: SiteId) -> Arc<account::Settings> {
        self.in_force(site).policy.accounts().clone()
    }

    pub async fn keep_current(self) {
        let mut failing = false;
        loop {
            tokio::time::sleep(REFRESH_EVERY).await;
            let refreshed = self.refresh().await;
            if let (Err(cause), false) = (&refreshed, failing) {
                tracing::error!(%cause, "cannot read policies; those in force stay");
            }
            failing = refreshed.is_err();
        }
    }

    pub async fn refresh(&self) -> Result<()> {
        let mut fresh = HashMap::new();
        for (site, newest) in self.store.latest_policies().await? {
            let known = self.known(site).unwrap_or_default();
            let in_force = self.newest_readable(site, known.newest, newest).await?;
            let in_force = in_force.map_or(known.in_force, Arc::new);
            fresh.insert(site, Known { newest, in_force });
        }
        *self.by_site.write().unwrap_or_else(PoisonError::into_inner) = fresh;
        Ok(())
    }

    /// `apply` checks a policy, but a newer Kinesic may have applied one that this one cannot read.
    async fn newest_readable(
        &self,
        site: SiteId,
        after: u32,
        newest: u32,
    ) -> Result<Option<InForce>> {
        for version in (after.saturating_add(1)..=newest).rev() {
            let text = self.store.policy(site, version).await?.unwrap_or_default();
            let cause = match tokio::task::spawn_blocking(move || Policy::parse(&text)).await {
                Ok(Ok(policy)) => return Ok(Some(InForce { version, policy })),
                Ok(Err(mistakes)) => mistakes.first().map(ToString::to_string),
                Err(cause) => Some(cause.to_string()),
            };
            tracing::error!(
                site = site.0,
                version,
                cause,
                "cannot read a policy; an older one applies"
            );
        }
        Ok(None)
    }

    fn known(&self, site: SiteId) -> Option<Known> {
        let by_site = self.by_site.read().unwrap_or_else(PoisonError::into_inner);
        by_site.get(&site).cloned()
    }
}
