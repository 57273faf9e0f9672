//! What every request shares.

use std::sync::{Arc, OnceLock};

use anyhow::Context;
use kinesic_intel::Intel;
use kinesic_store::{Counters, DatabaseUrl, KeySource, RecentBehaviour, Redis, Store, Visits};
use kinesic_wire::SiteId;

use crate::alerts::Sender;
use crate::alerts::spike::BlockRates;
use crate::assess::signup::Hasher;
use crate::clock::Steady;
use crate::http::in_flight::InFlight;
use crate::http::rate_limit::RateLimit;
use crate::keys::Keys;
use crate::learning::Models;
use crate::memories::Memories;
use crate::metrics::Metrics;
use crate::policies::Policies;
use crate::settings::Settings;
use crate::sites::{Directory, FirstVisits};
use crate::{model, random};

/// Each may hold megabytes, and all wait for the writer that verdicts need.
const EVENT_CALLS_PER_SITE: usize = 256;

pub struct State {
    pub settings: Settings,
    pub models: Models,
    pub intel: Intel,
    pub store: Arc<Store>,
    pub steady: Steady,
    pub keys: Keys,
    pub sites: Directory,
    pub first_visits: FirstVisits,
    pub policies: Policies,
    pub redis: Option<Arc<Redis>>,
    pub visits: Visits,
    pub recent: RecentBehaviour,
    pub counters: Box<dyn Counters>,
    pub hasher: Hasher,
    pub rate_limit: RateLimit,
    pub event_calls: InFlight<SiteId>,
    pub metrics: Metrics,
    pub alerts: Sender,
    pub block_rates: BlockRates,
    /// The site whose traffic `kinesic demo` makes up.
    pub generated: OnceLock<SiteId>,
}

impl State {
    pub async fn load(settings: Settings) -> anyhow::Result<Self> {
        let model = model::load(settings.model.as_deref())?;
        let store = open_store(&settings.database, &settings.key).await?;
        let steady = Steady::load(&store, settings.trust_clock).await?;

        let hash_secret = store.hash_secret(random::bytes()?).await?;
        let Memories {
            redis,
            visits,
            recent,
            counters,
        } = Memories::open(&settings, &store, hash_secret).await?;
        Ok(Self {
            intel: open_intel(&settings)?,
            keys: Keys::load(&store).await?,
            sites: Directory::load(store.clone()).await?,
            first_visits: FirstVisits::default(),
            policies: Policies::load(store.clone()).await?,
            visits,
            recent,
            counters,
            hasher: Hasher::new(&hash_secret)?,
            rate_limit: RateLimit::new(settings.rate_limit).shared(redis.clone()),
            redis,
            steady,
            event_calls: InFlight::new(EVENT_CALLS_PER_SITE),
            metrics: Metrics::new(),
            alerts: Sender::new(&settings.alerts)?,
            block_rates: BlockRates::default(),
            generated: OnceLock::new(),
            settings,
            models: Models::load(store.clone(), model).await?,
            store,
        })
    }
}

fn open_intel(settings: &Settings) -> anyhow::Result<Intel> {
    let intel = Intel::open(settings.intel_dir.clone());
    match &settings.online {
        Some(online) => intel.online(online).context("cannot go --online"),
        None => Ok(intel),
    }
}

pub async fn open_store(url: &DatabaseUrl, key: &KeySource) -> anyhow::Result<Arc<Store>> {
    let store = kinesic_store::open_with(url, key).await;
    store.with_context(|| format!("cannot open the database {url}"))
}
