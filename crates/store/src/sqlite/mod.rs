//! The SQLite backend: one writing connection, a few reading ones, and a file for each table.

mod assessments;
mod connect;
mod group_commit;
mod keys;
mod outcomes;
mod policies;
mod proofs;
mod sightings;
mod sites;
mod tokens;
mod visits;

use std::path::Path;

use async_trait::async_trait;
use kinesic_wire::{SiteId, TicketKeys};
use sqlx::sqlite::SqliteRow;
use sqlx::{Row, Sqlite as Driver, SqlitePool, Transaction};

use crate::{
    Assessment, NewSite, Outcome, PolicyVersion, Recorded, Result, RetryKey, SavedVisit,
    SecretHash, Sighting, Site, Spend, Store, StoreError, VisitKey,
};
use group_commit::GroupCommit;

/// Long deletions are cut into transactions of this many rows, to let assessments in between.
const ROWS_PER_DELETE: u32 = 500;

pub struct Sqlite {
    writer: SqlitePool,
    readers: SqlitePool,
    commits: GroupCommit,
}

impl Sqlite {
    pub async fn open(path: &Path) -> Result<Self> {
        let (writer, readers) = connect::open(path).await?;
        Ok(Self {
            commits: GroupCommit::start(writer.clone()),
            writer,
            readers,
        })
    }
}

#[async_trait]
impl Store for Sqlite {
    async fn add_site(&self, site: NewSite) -> Result<Site> {
        sites::add(&self.writer, site).await
    }

    async fn sites(&self) -> Result<Vec<Site>> {
        sites::all(&self.readers).await
    }

    async fn set_secret(&self, site: SiteId, secret_hash: SecretHash) -> Result<()> {
        sites::set_secret(&self.writer, site, secret_hash).await
    }

    async fn remove_site(&self, site: SiteId) -> Result<()> {
        sites::remove(&self.writer, site).await?;
        policies::remove_all(&self.writer, site).await?;
        outcomes::remove_all(&self.writer, site).await?;
        assessments::remove_all(&self.writer, site).await
    }

    async fn ticket_keys(&self, first_secret: [u8; 32]) -> Result<TicketKeys> {
        keys::load(&self.writer, first_secret).await
    }

    async fn earlier_tokens_ms(&self, visit: VisitKey, action: &str) -> Result<Vec<u32>> {
        tokens::earlier_ms(&mut *self.readers.acquire().await?, visit, action).await
    }

    async fn record(&self, assessment: Assessment, spend: Option<Spend>) -> Result<Recorded> {
        self.commits.record(assessment, spend).await
    }

    async fn assessment(&self, site: SiteId, id: &str) -> Result<Option<Assessment>> {
        assessments::find(&self.readers, site, id).await
    }

    async fn assessment_by_retry_key(
        &self,
        site: SiteId,
        key: RetryKey,
    ) -> Result<Option<Assessment>> {
        assessments::find_by_retry_key(&mut *self.readers.acquire().await?, site, key).await
    }

    async fn report_outcome(
        &self,
        site: SiteId,
        id: &str,
        report: Outcome,
    ) -> Result<Option<Outcome>> {
        outcomes::report(&self.writer, site, id, report).await
    }

    async fn outcome(&self, site: SiteId, id: &str) -> Result<Option<Outcome>> {
        outcomes::find(&self.readers, site, id).await
    }

    async fn add_policy(&self, site: SiteId, text: &str, now_unix_ms: u64) -> Result<u32> {
        policies::add(&self.writer, site, text, now_unix_ms).await
    }

    async fn policy(&self, site: SiteId, version: u32) -> Result<Option<String>> {
        policies::text(&self.readers, site, version).await
    }

    async fn policy_history(&self, site: SiteId) -> Result<Vec<PolicyVersion>> {
        policies::history(&self.readers, site).await
    }

    async fn latest_policies(&self) -> Result<Vec<(SiteId, u32)>> {
        policies::latest(&self.readers).await
    }

    async fn spend_proof(&self, puzzle: &[u8], token: &str, expires_unix_ms: u64) -> Result<bool> {
        proofs::spend(&self.writer, puzzle, token, expires_unix_ms).await
    }

    async fn forget_spent_tokens(&self, before_unix_ms: u64) -> Result<()> {
        proofs::forget(&self.writer, before_unix_ms).await?;
        tokens::forget(&self.writer, before_unix_ms).await
    }

    async fn save_visits(&self, changed: &[SavedVisit], gone: &[VisitKey]) -> Result<()> {
        visits::save(&self.writer, changed, gone).await
    }

    async fn saved_visits(&self) -> Result<Vec<SavedVisit>> {
        visits::all(&self.readers).await
    }

    async fn hash_secret(&self, first_secret: [u8; 32]) -> Result<[u8; 32]> {
        keys::hash_secret(&self.writer, first_secret).await
    }

    async fn add_sighting(&self, sighting: &Sighting) -> Result<()> {
        sightings::insert(&mut *self.writer.acquire().await?, sighting).await
    }

    async fn each_sighting(&self, take: &(dyn for<'a> Fn(&'a Sighting) + Sync)) -> Result<()> {
        sightings::each(&self.readers, take).await
    }

    async fn forget_sightings(&self, before_unix_ms: u64) -> Result<()> {
        sightings::forget(&self.writer, before_unix_ms).await
    }

    async fn check(&self) -> Result<()> {
        let query = sqlx::query("SELECT 1 FROM sites LIMIT 1");
        query.fetch_optional(&self.readers).await?;
        Ok(())
    }

    async fn close(&self) {
        self.readers.close().await;
        self.writer.close().await;
    }
}

/// Takes the write lock at once: SQLite does not wait for it in mid-transaction.
async fn begin(writer: &SqlitePool) -> sqlx::Result<Transaction<'static, Driver>> {
    writer.begin_with("BEGIN IMMEDIATE").await
}

/// SQLite's integers are signed.
fn signed(unix_ms: u64) -> i64 {
    i64::try_from(unix_ms).unwrap_or(i64::MAX)
}

fn fixed_bytes<const N: usize>(row: &SqliteRow, column: &'static str) -> Result<[u8; N]> {
    let bytes: &[u8] = row.try_get(column)?;
    bytes.try_into().map_err(|_| StoreError::Damaged(column))
}
