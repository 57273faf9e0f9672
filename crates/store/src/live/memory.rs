//! One scorer's live visits: held in memory, and written behind so that they outlive a restart.

use std::net::IpAddr;
use std::sync::{Arc, Mutex, MutexGuard};

use kinesic_wire::{Ack, OpenBatch, RecordLog};

use super::table::Table;
use super::{VisitLimits, decode_log};
use crate::mutex::lock;
use crate::{Result, Store, VisitKey};

/// Keeps each transaction short, because assessments wait for the same writer.
const VISITS_PER_SAVE: usize = 64;

pub struct LiveVisits {
    table: Mutex<Table>,
    store: Arc<Store>,
    /// Two saves at once could land an older copy of a visit last.
    saving: tokio::sync::Mutex<()>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct SavedVisit {
    pub key: VisitKey,
    pub seen_unix_ms: u64,
    /// An encoded [`RecordLog`].
    pub log: Vec<u8>,
}

impl LiveVisits {
    pub async fn restore(store: Arc<Store>, limits: VisitLimits) -> Result<Self> {
        let mut table = Table::new(limits);
        for saved in store.saved_visits().await? {
            table.restore(saved);
        }
        Ok(Self {
            table: Mutex::new(table),
            store,
            saving: tokio::sync::Mutex::default(),
        })
    }

    pub fn add(&self, batch: &OpenBatch, now_unix_ms: u64) -> Ack {
        self.add_from(batch, None, now_unix_ms)
    }

    /// Past either limit a visit is forgotten: the one silent longest, of a network that holds more
    /// than its share, or else of all.
    pub fn add_from(&self, batch: &OpenBatch, network: Option<IpAddr>, now_unix_ms: u64) -> Ack {
        self.table().add(batch, network, now_unix_ms)
    }

    pub fn count(&self) -> usize {
        self.table().count()
    }

    /// Empty for a visit that sent no batch, or was forgotten.
    pub fn log(&self, visit: VisitKey) -> RecordLog {
        let bytes = self.table().log(visit).to_vec();
        decode_log(&bytes)
    }

    /// Forgets idle visits, and makes the store's copy match memory. What fails to be written is
    /// tried again by the next call.
    pub async fn save(&self, now_unix_ms: u64) -> Result<()> {
        let _turn = self.saving.lock().await;
        self.table().expire(now_unix_ms);
        // Counted first, so that a steady stream of batches cannot keep this call from ending.
        let rounds = self.table().unsaved().div_ceil(VISITS_PER_SAVE);
        for _ in 0..rounds {
            let (changed, gone) = self.table().take_unsaved(VISITS_PER_SAVE);
            if let Err(error) = self.store.save_visits(&changed, &gone).await {
                let keys = changed.iter().map(|visit| visit.key).chain(gone);
                self.table().put_back(keys);
                return Err(error);
            }
        }
        Ok(())
    }

    fn table(&self) -> MutexGuard<'_, Table> {
        lock(&self.table)
    }
}
