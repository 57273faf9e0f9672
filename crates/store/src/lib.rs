//! Everything durable or shared. No clock and no randomness: callers pass both in.
//!
//! [`Store`] is the interface, and `tests/store` is the suite that every backend passes.

mod assessment;
mod counters;
mod error;
mod live;
mod outcome;
mod policy;
mod recent;
mod site;
mod sqlite;
mod url;

use std::sync::Arc;

use async_trait::async_trait;
use kinesic_wire::{SiteId, Ticket, TicketKeys, VisitId};

pub use assessment::{Assessment, MAX_EARLIER_TOKENS, Recorded, RetryKey, Spend};
pub use counters::{
    COUNTED_FOR_MS, Counted, Counters, Earlier, Key, MAX_OTHERS, MemoryCounters, Sighting,
};
pub use error::StoreError;
pub use live::{LiveVisits, SavedVisit, VisitLimits};
pub use outcome::{Label, Named, Outcome, StepUp};
pub use policy::PolicyVersion;
pub use recent::RecentBehaviour;
pub use site::{NewSite, SecretHash, Site};
pub use url::DatabaseUrl;

pub type Result<T> = std::result::Result<T, StoreError>;

/// Creates the database if it is absent, and brings its schema up to date.
pub async fn open(url: &DatabaseUrl) -> Result<Arc<dyn Store>> {
    match url {
        DatabaseUrl::Sqlite(path) => Ok(Arc::new(sqlite::Sqlite::open(path).await?)),
    }
}

/// Whatever a method writes is durable when it returns.
#[async_trait]
pub trait Store: Send + Sync {
    async fn add_site(&self, site: NewSite) -> Result<Site>;

    /// Oldest first.
    async fn sites(&self) -> Result<Vec<Site>>;

    async fn set_secret(&self, site: SiteId, secret_hash: SecretHash) -> Result<()>;

    /// Deletes the site and all that is kept for it. Its id is never given to another.
    async fn remove_site(&self, site: SiteId) -> Result<()>;

    /// `first_secret` becomes the current key only if there is none yet.
    async fn ticket_keys(&self, first_secret: [u8; 32]) -> Result<TicketKeys>;

    /// The page times of the visit's latest spent tokens for `action`, oldest first, and at most
    /// [`MAX_EARLIER_TOKENS`] of them.
    async fn earlier_tokens_ms(&self, visit: VisitKey, action: &str) -> Result<Vec<u32>>;

    /// Stores the assessment and spends the token, both or neither.
    async fn record(&self, assessment: Assessment, spend: Option<Spend>) -> Result<Recorded>;

    async fn assessment(&self, site: SiteId, id: &str) -> Result<Option<Assessment>>;

    async fn assessment_by_retry_key(
        &self,
        site: SiteId,
        key: RetryKey,
    ) -> Result<Option<Assessment>>;

    /// What the report leaves out stays as it was. Returns the outcome as it now stands, or `None`
    /// if the site has no such assessment.
    async fn report_outcome(
        &self,
        site: SiteId,
        id: &str,
        report: Outcome,
    ) -> Result<Option<Outcome>>;

    async fn outcome(&self, site: SiteId, id: &str) -> Result<Option<Outcome>>;

    /// Returns the new version's number.
    async fn add_policy(&self, site: SiteId, text: &str, now_unix_ms: u64) -> Result<u32>;

    async fn policy(&self, site: SiteId, version: u32) -> Result<Option<String>>;

    /// Oldest first.
    async fn policy_history(&self, site: SiteId) -> Result<Vec<PolicyVersion>>;

    /// The newest version of each site that has a policy.
    async fn latest_policies(&self) -> Result<Vec<(SiteId, u32)>>;

    /// False if the puzzle's proof of work came with another token. `token` is any name for this one:
    /// it may ask again, because a call that failed is retried.
    async fn spend_proof(&self, puzzle: &[u8], token: &str, expires_unix_ms: u64) -> Result<bool>;

    /// Forgets spent tokens and proofs whose tickets and puzzles expired before this time.
    async fn forget_spent_tokens(&self, before_unix_ms: u64) -> Result<()>;

    /// Updates the copy that [`LiveVisits`] restores itself from.
    async fn save_visits(&self, changed: &[SavedVisit], gone: &[VisitKey]) -> Result<()>;

    /// Least recently seen first.
    async fn saved_visits(&self) -> Result<Vec<SavedVisit>>;

    /// The key of all keyed hashes. `first_secret` becomes it only if there is none yet.
    async fn hash_secret(&self, first_secret: [u8; 32]) -> Result<[u8; 32]>;

    /// For one that no token pays for. The others are stored with their [`Spend`].
    async fn add_sighting(&self, sighting: &Sighting) -> Result<()>;

    /// In the order in which they were stored, without those of removed sites.
    async fn each_sighting(&self, take: &(dyn for<'a> Fn(&'a Sighting) + Sync)) -> Result<()>;

    async fn forget_sightings(&self, before_unix_ms: u64) -> Result<()>;

    /// Fails if the database cannot be read.
    async fn check(&self) -> Result<()>;

    async fn close(&self);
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
