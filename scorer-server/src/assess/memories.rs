//! What a scorer remembers of recent visits: by itself, or with its replicas through Redis.

use std::sync::Arc;
use std::time::Duration;

use anyhow::Context;
use kinesic_store::{
    Counters, LiveVisits, MemoryCounters, RecentBehaviour, Redis, RedisCounters, RedisVisits,
    Store, Visits,
};

use crate::clock;
use crate::settings::Settings;

const FOLLOW_EVERY: Duration = Duration::from_millis(500);

pub struct Memories {
    pub redis: Option<Arc<Redis>>,
    pub visits: Arc<Visits>,
    pub recent: RecentBehaviour,
    pub counters: Arc<dyn Counters>,
}

impl Memories {
    pub async fn open(
        settings: &Settings,
        store: &Arc<Store>,
        secret: [u8; 32],
    ) -> anyhow::Result<Self> {
        let Some(url) = &settings.redis else {
            let visits = LiveVisits::restore(store.clone(), settings.visits).await?;
            return Ok(Self {
                redis: None,
                visits: Visits::Memory(Box::new(visits)).into(),
                recent: RecentBehaviour::restore(store, None).await?,
                counters: Arc::new(MemoryCounters::restore(store, settings.max_counted).await?),
            });
        };
        let redis = Redis::connect(url, secret, clock::now_unix_ms()).await;
        let redis = redis.with_context(|| format!("cannot use Redis at {url:?}"))?;
        let counters = RedisCounters::restore(redis.clone(), store, settings.max_counted).await?;
        Ok(Self {
            visits: Visits::Redis(RedisVisits::new(redis.clone(), settings.visits)).into(),
            recent: RecentBehaviour::restore(store, Some(redis.clone())).await?,
            counters: Arc::new(counters),
            redis: Some(redis),
        })
    }

    /// Whether there are replicas, and they cannot be reached.
    pub fn is_isolated(&self) -> bool {
        self.redis.as_ref().is_some_and(|redis| !redis.is_up())
    }

    /// Keeps up with the other replicas, and finds Redis again after it was away.
    pub async fn follow(self: Arc<Self>) {
        while let Some(redis) = &self.redis {
            tokio::time::sleep(FOLLOW_EVERY).await;
            redis.probe(clock::now_unix_ms()).await;
            self.counters.catch_up().await;
            self.recent.catch_up().await;
        }
    }
}
