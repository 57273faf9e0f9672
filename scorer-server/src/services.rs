//! Opens everything that a scorer is made of, and hands each service the parts that it needs.

use std::sync::{Arc, OnceLock};

use actix_web::web::{Data, ServiceConfig};
use anyhow::Context;
use kinesic_engine::Hasher;
use kinesic_intel::Intel;
use kinesic_store::Store;

use crate::accounts::Accounts;
use crate::admin::Dashboard;
use crate::alerts::Sender;
use crate::assess::{Assessor, Memories};
use crate::clock::Steady;
use crate::http::rate_limit::RateLimit;
use crate::intake::Intake;
use crate::keys::Keys;
use crate::learning::Models;
use crate::metrics::Metrics;
use crate::outcomes::Outcomes;
use crate::policies::Policies;
use crate::settings::Settings;
use crate::sites::{Directory, FirstVisits};
use crate::{database, model, random};

/// Only the scorer's start-up and its upkeep see all of this. A route asks actix for its own parts.
#[derive(Clone)]
pub struct Services {
    pub settings: Arc<Settings>,
    pub store: Arc<Store>,
    pub steady: Arc<Steady>,
    pub sites: Arc<Directory>,
    pub assessor: Arc<Assessor>,
    pub accounts: Arc<Accounts>,
    pub dashboard: Arc<Dashboard>,
    intake: Arc<Intake>,
    outcomes: Arc<Outcomes>,
}

impl Services {
    pub async fn open(settings: Settings) -> anyhow::Result<Self> {
        let (model, settings) = (model::load(settings.model.as_deref())?, Arc::new(settings));
        let store = database::open(&settings.database, &settings.key).await?;
        let steady = Arc::new(Steady::load(&store, settings.trust_clock).await?);
        let hash_secret = store.hash_secret(random::bytes()?).await?;
        let hasher = Hasher::new(&hash_secret)?;
        let memories = Arc::new(Memories::open(&settings, &store, hash_secret).await?);
        let sites = Arc::new(Directory::load(store.clone()).await?);
        let keys = Arc::new(Keys::load(&store).await?);
        let policies = Policies::load(store.clone()).await?;
        let models = Models::load(store.clone(), model).await?;

        let accounts = Accounts::new(store.clone(), policies.clone(), memories.redis.clone());
        let accounts = Arc::new(accounts);
        let outcomes = Arc::new(Outcomes {
            store: store.clone(),
            policies: policies.clone(),
            hasher: hasher.clone(),
            counters: memories.counters.clone(),
        });
        let intake = Intake {
            store: store.clone(),
            sites: sites.clone(),
            keys: keys.clone(),
            visits: memories.visits.clone(),
            accounts: accounts.clone(),
            first_visits: FirstVisits::default(),
            rate_limit: RateLimit::new(settings.rate_limit).shared(memories.redis.clone()),
        };
        let dashboard = Dashboard {
            settings: settings.clone(),
            store: store.clone(),
            policies: policies.clone(),
            models: models.clone(),
            outcomes: outcomes.clone(),
            alerts: Arc::new(Sender::new(&settings.alerts)?),
            hasher: hasher.clone(),
            generated: OnceLock::new(),
        };
        let assessor = Assessor {
            store: store.clone(),
            intel: open_intel(&settings)?,
            metrics: Arc::new(Metrics::new()),
            block_rates: Arc::default(),
            memories,
            keys,
            policies,
            models,
            hasher,
        };
        Ok(Self {
            assessor: assessor.into(),
            dashboard: dashboard.into(),
            intake: intake.into(),
            settings,
            store,
            steady,
            sites,
            accounts,
            outcomes,
        })
    }

    /// Lets a handler take any of these as a `Data` argument.
    pub fn provide(&self, app: &mut ServiceConfig) {
        app.app_data(Data::from(self.settings.clone()))
            .app_data(Data::from(self.store.clone()))
            .app_data(Data::from(self.sites.clone()))
            .app_data(Data::from(self.assessor.clone()))
            .app_data(Data::from(self.assessor.metrics.clone()))
            .app_data(Data::from(self.assessor.memories.visits.clone()))
            .app_data(Data::new(self.assessor.intel.clone()))
            .app_data(Data::from(self.accounts.clone()))
            .app_data(Data::from(self.dashboard.clone()))
            .app_data(Data::from(self.intake.clone()))
            .app_data(Data::from(self.outcomes.clone()));
    }
}

fn open_intel(settings: &Settings) -> anyhow::Result<Intel> {
    let intel = Intel::open(settings.intel_dir.clone());
    match &settings.online {
        Some(online) => intel.online(online).context("cannot go --online"),
        None => Ok(intel),
    }
}
