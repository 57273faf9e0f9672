//! A running scorer's view of the sites, which other processes add, rotate and remove.

use std::collections::HashMap;
use std::sync::{Arc, PoisonError, RwLock};
use std::time::{Duration, Instant};

use kinesic_store::{Result, SecretHash, Site, Store};
use kinesic_wire::SiteId;

/// How long a rotated secret or a removed site can still be honoured.
const MAX_AGE: Duration = Duration::from_millis(500);

pub struct Directory {
    store: Arc<Store>,
    snapshot: RwLock<Arc<Snapshot>>,
    /// Lookups share a reload, so a flood of unknown keys takes one connection at most.
    reloading: tokio::sync::Mutex<()>,
}

struct Snapshot {
    /// From before the store was read.
    taken: Instant,
    by_id: HashMap<SiteId, Arc<Site>>,
    by_sitekey: HashMap<String, Arc<Site>>,
    by_secret: HashMap<SecretHash, Arc<Site>>,
}

impl Directory {
    pub async fn load(store: Arc<Store>) -> Result<Self> {
        Ok(Self {
            snapshot: RwLock::new(Snapshot::take(&store).await?),
            store,
            reloading: tokio::sync::Mutex::default(),
        })
    }

    pub async fn by_id(&self, id: SiteId) -> Result<Option<Arc<Site>>> {
        self.find(|sites| sites.by_id.get(&id)).await
    }

    pub async fn by_sitekey(&self, sitekey: &str) -> Result<Option<Arc<Site>>> {
        self.find(|sites| sites.by_sitekey.get(sitekey)).await
    }

    pub async fn by_secret(&self, secret: &str) -> Result<Option<Arc<Site>>> {
        let hash = super::hash(secret);
        self.find(|sites| sites.by_secret.get(&hash)).await
    }

    pub fn is_empty(&self) -> bool {
        self.current().by_id.is_empty()
    }

    /// A miss is always checked against the store, so a new site or secret works at once.
    async fn find(
        &self,
        pick: impl Fn(&Snapshot) -> Option<&Arc<Site>>,
    ) -> Result<Option<Arc<Site>>> {
        let asked = Instant::now();
        let pick_if_fresh = |sites: &Snapshot| {
            let fresh = asked.saturating_duration_since(sites.taken) < MAX_AGE;
            pick(sites).filter(|_| fresh).cloned()
        };
        if let Some(site) = pick_if_fresh(&self.current()) {
            return Ok(Some(site));
        }
        let _turn = self.reloading.lock().await;
        let mut sites = self.current();
        if sites.taken <= asked && pick_if_fresh(&sites).is_none() {
            sites = Snapshot::take(&self.store).await?;
            *self
                .snapshot
                .write()
                .unwrap_or_else(PoisonError::into_inner) = sites.clone();
        }
        Ok(pick(&sites).cloned())
    }

    fn current(&self) -> Arc<Snapshot> {
        (self.snapshot.read().unwrap_or_else(PoisonError::into_inner)).clone()
    }
}

impl Snapshot {
    async fn take(store: &Store) -> Result<Arc<Self>> {
        let taken = Instant::now();
        let sites: Vec<Arc<Site>> = store.sites().await?.into_iter().map(Arc::new).collect();
        let each = || sites.iter().cloned();
        Ok(Arc::new(Self {
            taken,
            by_id: each().map(|site| (site.id, site)).collect(),
            by_sitekey: each().map(|site| (site.sitekey.clone(), site)).collect(),
            by_secret: each().map(|site| (site.secret_hash, site)).collect(),
        }))
    }
}
