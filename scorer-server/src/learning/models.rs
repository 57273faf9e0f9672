//! A running scorer's view of the models that judge each site, which other processes choose.

use std::collections::HashMap;
use std::sync::{Arc, PoisonError, RwLock};
use std::time::Duration;

use kinesic_detect::Model;
use kinesic_store::{ModelChoice, Result, Store};
use kinesic_wire::SiteId;

const REFRESH_EVERY: Duration = Duration::from_millis(500);

#[derive(Clone)]
pub struct Models {
    store: Arc<Store>,
    /// The built-in model, or the one from `--model`. It judges sites that have promoted none.
    pub base: Arc<Model>,
    by_site: Arc<RwLock<HashMap<SiteId, (ModelChoice, Judges)>>>,
}

#[derive(Clone)]
pub struct Judges {
    pub in_force: Arc<Model>,
    pub shadow: Option<Arc<Model>>,
}

impl Models {
    pub async fn load(store: Arc<Store>, base: Model) -> Result<Self> {
        let models = Self {
            store,
            base: Arc::new(base),
            by_site: Arc::default(),
        };
        models.refresh().await?;
        Ok(models)
    }

    pub fn of(&self, site: SiteId) -> Judges {
        let by_site = self.by_site.read().unwrap_or_else(PoisonError::into_inner);
        let base = || Judges {
            in_force: self.base.clone(),
            shadow: None,
        };
        by_site.get(&site).map_or_else(base, |(_, it)| it.clone())
    }

    pub async fn keep_current(self) {
        let mut failing = false;
        loop {
            tokio::time::sleep(REFRESH_EVERY).await;
            let refreshed = self.refresh().await;
            if let (Err(cause), false) = (&refreshed, failing) {
                tracing::error!(%cause, "cannot read models; those in force stay");
            }
            failing = refreshed.is_err();
        }
    }

    async fn refresh(&self) -> Result<()> {
        let mut known = (self.by_site.read().unwrap_or_else(PoisonError::into_inner)).clone();
        let mut fresh = HashMap::new();
        for (site, choice) in self.store.model_choices().await? {
            let judges = match known.remove(&site) {
                Some((before, judges)) if before == choice => judges,
                _ => self.judges(site, &choice).await?,
            };
            fresh.insert(site, (choice, judges));
        }
        *self.by_site.write().unwrap_or_else(PoisonError::into_inner) = fresh;
        Ok(())
    }

    async fn judges(&self, site: SiteId, choice: &ModelChoice) -> Result<Judges> {
        let in_force = self.last_readable(site, &choice.promoted).await?;
        Ok(Judges {
            in_force: in_force.unwrap_or_else(|| self.base.clone()),
            shadow: self.last_readable(site, choice.shadow.as_slice()).await?,
        })
    }

    /// A newer Kinesic may have stored a model that this one cannot read.
    async fn last_readable(&self, site: SiteId, versions: &[String]) -> Result<Option<Arc<Model>>> {
        for version in versions.iter().rev() {
            let file = self.store.model_file(site, version).await?;
            match Model::from_bytes(&file.unwrap_or_default()) {
                Ok(model) => return Ok(Some(Arc::new(model))),
                Err(cause) => {
                    tracing::error!(site = site.0, version, %cause, "cannot read a model; it is passed over");
                }
            }
        }
        Ok(None)
    }
}
