//! The keys that seal tickets and puzzles, as `kinesic key rotate` changes them.

use std::sync::{Arc, PoisonError, RwLock};
use std::time::Duration;

use kinesic_store::Store;
use kinesic_wire::TicketKeys;

use crate::{clock, random};

const READ_EVERY: Duration = Duration::from_secs(1);

pub struct Keys(RwLock<Arc<TicketKeys>>);

impl Keys {
    pub async fn load(store: &Store) -> anyhow::Result<Self> {
        store.ticket_keys(random::bytes()?).await?;
        let keys = store.ticket_keys_at(clock::now_unix_ms()).await?;
        Ok(Self(RwLock::new(Arc::new(keys))))
    }

    pub fn get(&self) -> Arc<TicketKeys> {
        self.0
            .read()
            .unwrap_or_else(PoisonError::into_inner)
            .clone()
    }

    /// While the database is away, the keys in hand serve.
    pub async fn follow(self: Arc<Self>, store: Arc<Store>) {
        loop {
            tokio::time::sleep(READ_EVERY).await;
            if let Ok(keys) = store.ticket_keys_at(clock::now_unix_ms()).await {
                *self.0.write().unwrap_or_else(PoisonError::into_inner) = Arc::new(keys);
            }
        }
    }
}
