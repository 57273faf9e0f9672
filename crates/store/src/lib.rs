//! Everything durable or shared. It locks, loads, calls the engine and writes, and decides nothing.
//! Callers pass in the time, and whatever must be random to them.
//!
//! [`Store`] is the interface, and `tests/store` is the suite that it passes on each database.

mod account;
mod alert;
mod audit;
mod baseline;
mod compat;
mod copy;
mod counters;
mod error;
mod ledger;
mod live;
mod model;
mod mutex;
mod operator;
mod policy;
mod recent;
mod redis;
pub mod retention;
mod sealed;
mod site;
mod sql;
mod tables;
mod tally;
mod upgrade;
mod url;
mod vault;

use std::sync::Arc;

use ledger::Ledger;
use sql::{Db, sql};
use tables::GroupCommit;

pub use account::{
    Account, AccountFilter, AccountKey, AccountSummary, Bookmark, Event, EventBody, StoredEvents,
};
pub use alert::{
    Attempt, Channel, Delivery, DeliveryStatus, Destination, Ending, MAX_DESTINATIONS,
    NewDestination, OutboxDepth, Parcel, SentAlert, Target, Windows,
};
pub use audit::{Audit, AuditResult, Fault, Totals};
pub use baseline::{AccountBaseline, population};
pub use compat::{Assessment, Effects, Finding, Found, Listed, Shadowed};
pub use copy::needs_upgrade;
pub use counters::{COUNTED_FOR_MS, Counters, MAX_OTHERS, MemoryCounters};
pub use error::StoreError;
pub use ledger::{Checkpoint, Entry, Written, acting_as};
pub use live::{Held, LiveVisits, SavedVisit, VisitLimits, Visits};
pub use model::{ModelChange, ModelChoice, ModelRefusal, ShadowCount, StoredModel};
pub use operator::{NewOperator, NewSession, Operator, Role, Session};
pub use policy::PolicyVersion;
pub use recent::RecentBehaviour;
pub use redis::{Job, Jobs, Redis, RedisCounters, RedisUrl, RedisVisits};
pub use site::{NewSite, SecretHash, Site};
pub use tables::keys::Rotation;
pub use tables::search::{Behaviour, Position, Search, SearchPage, SearchRow};
pub use tables::{CampaignNews, Labelling, Member, Recorded, Reported, RetryKey};
pub use tally::{Decisions, Tallies};
pub use url::{DatabaseUrl, PostgresUrl};
pub use vault::{KeyError, KeySource, KeyedHash, MasterKey, Personal, Vault};

// The engine's types that the store's methods take and return.
pub use kinesic_engine::account::{AccountEffect, StateChange};
pub use kinesic_engine::alert::spike::BlockCount;
pub use kinesic_engine::alert::{Alert, AlertCause, AlertKind};
pub use kinesic_engine::baseline::{BaselineEffect, LatestVisit};
pub use kinesic_engine::outcome::{Label, Outcome, StepUp};
pub use kinesic_engine::review::{
    CaseKind, CaseStatus, ClosedBy, Closing, Note, OperatorId, Review, ReviewCase,
};
pub use kinesic_engine::tab::TabTie;
pub use kinesic_engine::token::{MAX_EARLIER_TOKENS, Spend, VisitKey};
pub use kinesic_engine::velocity::{Counted, Earlier, Key, Sighting};
pub use kinesic_engine::{Named, Score, ShadowScore, Tallied};

pub type Result<T> = std::result::Result<T, StoreError>;

/// [`open_with`] the key in its usual place.
pub async fn open(url: &DatabaseUrl) -> Result<Arc<Store>> {
    open_with(url, &KeySource::Usual).await
}

/// Creates the database and its key if the database is absent, and brings its schema up to date.
pub async fn open_with(url: &DatabaseUrl, key: &KeySource) -> Result<Arc<Store>> {
    let db = Db::open(url).await?;
    let vault = match upgrade::open_vault(&db, url, key).await {
        Ok(vault) => vault,
        Err(error) => {
            db.close().await;
            return Err(error);
        }
    };
    let ledger = Ledger::new(&vault);
    let commits = GroupCommit::start(db.clone(), vault.clone(), ledger.clone());
    Ok(Arc::new(Store {
        db,
        vault,
        ledger,
        commits,
    }))
}

/// Whatever a method writes is durable when it returns. The methods are in `tables`.
pub struct Store {
    db: Db,
    vault: Vault,
    ledger: Ledger,
    commits: GroupCommit,
}

impl Store {
    /// Fails if the database cannot be read.
    pub async fn check(&self) -> Result<()> {
        sql("SELECT 1 FROM sites LIMIT 1").all(&self.db).await?;
        Ok(())
    }

    /// For a process that serves: does the database's housekeeping, until it is dropped.
    pub async fn tend(self: Arc<Self>) {
        self.db.tend().await;
    }

    pub fn vault(&self) -> &Vault {
        &self.vault
    }

    /// Each table's name with each of its columns.
    pub async fn columns(&self) -> Result<Vec<(String, String)>> {
        self.db.columns().await
    }

    /// Signs what this process has appended to the ledger.
    pub async fn close(&self) {
        if self.ledger.has_appended()
            && let Err(cause) = self.sign_ledger().await
        {
            tracing::error!(%cause, "cannot sign the ledger");
        }
        self.db.close().await;
    }
}
