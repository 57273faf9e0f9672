//! Everything durable or shared. No clock and no randomness: callers pass both in.
//!
//! [`Store`] is the interface, and `tests/store` is the suite that it passes on each database.

mod alert;
mod assessment;
mod counters;
mod error;
mod live;
mod outcome;
mod policy;
mod recent;
mod site;
mod sql;
mod tables;
mod url;

use std::sync::Arc;

use kinesic_wire::{SiteId, Ticket, VisitId};

use sql::{Db, sql};
use tables::GroupCommit;

pub use alert::{
    Alert, AlertCause, AlertKind, Attempt, Channel, Delivery, DeliveryStatus, Destination, Ending,
    MAX_DESTINATIONS, NewDestination, OutboxDepth, Parcel, SentAlert, Shadowed, Target, Windows,
};
pub use assessment::{Assessment, Effects, MAX_EARLIER_TOKENS, Recorded, RetryKey, Spend};
pub use counters::{
    COUNTED_FOR_MS, Counted, Counters, Earlier, Key, MAX_OTHERS, MemoryCounters, Sighting,
};
pub use error::StoreError;
pub use live::{LiveVisits, SavedVisit, VisitLimits};
pub use outcome::{Label, Named, Outcome, StepUp};
pub use policy::PolicyVersion;
pub use recent::RecentBehaviour;
pub use site::{NewSite, SecretHash, Site};
pub use tables::BlockCount;
pub use url::{DatabaseUrl, PostgresUrl};

pub type Result<T> = std::result::Result<T, StoreError>;

/// Creates the database if it is absent, and brings its schema up to date.
pub async fn open(url: &DatabaseUrl) -> Result<Arc<Store>> {
    let db = Db::open(url).await?;
    let commits = GroupCommit::start(db.clone());
    Ok(Arc::new(Store { db, commits }))
}

/// Whatever a method writes is durable when it returns. The methods are in `tables`.
pub struct Store {
    db: Db,
    commits: GroupCommit,
}

impl Store {
    /// Fails if the database cannot be read.
    pub async fn check(&self) -> Result<()> {
        sql("SELECT 1 FROM sites LIMIT 1").all(&self.db).await?;
        Ok(())
    }

    pub async fn close(&self) {
        self.db.close().await;
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct VisitKey {
    pub site: SiteId,
    pub visit: VisitId,
}

impl From<&Ticket> for VisitKey {
    fn from(ticket: &Ticket) -> Self {
        Self {
            site: ticket.site,
            visit: ticket.visit,
        }
    }
}
