//! A running scorer's view of the sites, which other processes add, rotate and remove.

use std::collections::HashMap;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, PoisonError, RwLock};
use std::time::{Duration, Instant};

use kinesic_store::{Result, SecretHash, Site, Store, StoreError};
use kinesic_wire::SiteId;

/// How long a rotated secret or a removed site can still be honoured.
const MAX_AGE: Duration = Duration::from_millis(500);
const PATIENCE: Duration = Duration::from_secs(5);

pub struct Directory {
    store: Arc<Store>,
    snapshot: RwLock<Arc<Snapshot>>,
    /// Lookups share a reload, so a flood of unknown keys takes one connection at most.
    /// They share its failure too, or each would wait out all those before it.
    reloading: tokio::sync::Mutex<Option<(Instant, StoreError)>>,
    is_failing: AtomicBool,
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
            is_failing: AtomicBool::new(false),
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

    /// A miss is always checked against the store, so a new site or secret works at once. While
    /// the store is away the sites in hand serve, so that pages keep working.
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
        if self.is_failing.load(Ordering::Relaxed)
            && self.reloading.try_lock().is_err()
            && let Some(site) = pick(&self.current())
        {
            return Ok(Some(site.clone()));
        }
        let reloaded = self
            .reload(asked, |sites| pick_if_fresh(sites).is_some())
            .await;
        match pick(&self.current()) {
            Some(site) => Ok(Some(site.clone())),
            None => reloaded.map(|()| None),
        }
    }

    /// Unless another lookup has tried since `asked`, or has left a snapshot that `suffices`.
    async fn reload(&self, asked: Instant, suffices: impl Fn(&Snapshot) -> bool) -> Result<()> {
        let mut failure = self.reloading.lock().await;
        let sites = self.current();
        if sites.taken > asked || suffices(&sites) {
            return Ok(());
        }
        if let Some((_, cause)) = failure.as_ref().filter(|(failed, _)| *failed > asked) {
            return Err(cause.clone());
        }
        let taken = tokio::time::timeout(PATIENCE, Snapshot::take(&self.store)).await;
        let taken = taken.unwrap_or(Err(StoreError::Silent));
        self.is_failing.store(taken.is_err(), Ordering::Relaxed);
        *failure = (taken.as_ref().err()).map(|cause| (Instant::now(), cause.clone()));
        let sites = taken?;
        *(self.snapshot.write()).unwrap_or_else(PoisonError::into_inner) = sites;
        Ok(())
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
