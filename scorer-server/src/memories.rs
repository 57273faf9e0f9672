//! What a scorer remembers of recent visits: by itself, or with its replicas through Redis.

use std::sync::Arc;
use std::time::Duration;

use actix_web::web::Data;
use anyhow::Context;
use kinesic_store::{
    Counters, LiveVisits, MemoryCounters, RecentBehaviour, Redis, RedisCounters, RedisVisits,
    Store, Visits,
};

use crate::clock;
use crate::settings::Settings;
use crate::state::State;

const FOLLOW_EVERY: Duration = Duration::from_millis(500);

pub struct Memories {
    pub redis: Option<Arc<Redis>>,
    pub visits: Visits,
    pub recent: RecentBehaviour,
    pub counters: Box<dyn Counters>,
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
                visits: Visits::Memory(Box::new(visits)),
                recent: RecentBehaviour::default(),
                counters: Box::new(MemoryCounters::restore(store, settings.max_counted).await?),
            });
        };
        let redis = Redis::connect(url, secret, clock::now_unix_ms()).await;
        let redis = redis.with_context(|| format!("cannot use Redis at {url:?}"))?;
        let counters = RedisCounters::restore(redis.clone(), store, settings.max_counted).await?;
        Ok(Self {
            visits: Visits::Redis(RedisVisits::new(redis.clone(), settings.visits)),
            recent: RecentBehaviour::shared(redis.clone()).await,
            counters: Box::new(counters),
            redis: Some(redis),
        })
    }
}

/// Keeps up with the other replicas, and finds Redis again after it was away.
pub async fn follow(state: Data<State>) {
    while let Some(redis) = &state.redis {
        tokio::time::sleep(FOLLOW_EVERY).await;
        redis.probe(clock::now_unix_ms()).await;
        state.counters.catch_up().await;
        state.recent.catch_up().await;
    }
}
