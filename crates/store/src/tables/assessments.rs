//! The `assessments` table. A row may change or go only by the ways here, which tell the ledger.

use kinesic_engine::AssessmentRecord;
use kinesic_wire::SiteId;

use super::outcomes;
use crate::ledger::{Ledger, kind};
use crate::sealed::{self, Sealed};
use crate::sql::{Query, ROWS_PER_DELETE, Row, Tx, Value, insert_rows, sql};
use crate::{Entry, Named, Personal, Result, RetryKey, Store};

/// What has a lifetime of its own.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Expiring {
    Whole,
    Ip,
    Records,
}

impl Store {
    /// One whose address has expired has no `ip`, and one whose records have has none of those.
    pub async fn assessment_record(
        &self,
        site: SiteId,
        id: &str,
    ) -> Result<Option<AssessmentRecord>> {
        let sealed = self.sealed_by(site, "id", id).await?;
        sealed.map(|it| it.open(&self.vault)).transpose()
    }

    /// The first assessment of a call that has been sent again.
    pub async fn first_attempt(
        &self,
        site: SiteId,
        key: RetryKey,
    ) -> Result<Option<AssessmentRecord>> {
        let sealed = self.sealed_by(site, "retry_key", key).await?;
        sealed.map(|it| it.open(&self.vault)).transpose()
    }

    /// Deletes those with this address, email or account, and their outcomes. Returns how many.
    pub async fn erase_assessments(
        &self,
        site: SiteId,
        (kind, text): (Personal, &str),
    ) -> Result<u64> {
        let delete = sql(format!(
            "DELETE FROM assessments WHERE entry IN
             (SELECT entry FROM assessments WHERE {} = $1 LIMIT $2) RETURNING site, id",
            hash_column(kind)
        ));
        let delete = (delete.bind(self.vault.hash(site, kind, text))).bind(ROWS_PER_DELETE);
        let entry = |row: &Row| {
            let id: String = row.get("id")?;
            Ok(Entry::new(kind::ERASED).site(site).about(&id))
        };
        let mut total = 0;
        loop {
            let mut tx = self.db.begin().await?;
            tx.lock(outcomes::LOCK).await?;
            let rows = delete.clone().all(&mut tx).await?;
            if rows.is_empty() {
                return Ok(total);
            }
            outcomes::remove(&mut tx, &rows).await?;
            super::baselines::remove_unconfirmed(&mut tx, &rows).await?;
            super::recent_visits::remove(&mut tx, &rows).await?;
            super::shadow_scores::remove(&mut tx, &rows).await?;
            super::reviews::follow::remove(&mut tx, &rows).await?;
            let entries = rows.iter().map(entry).collect::<Result<_>>()?;
            self.ledger.append_all(&mut tx, entries).await?;
            tx.commit().await?;
            total += rows.len() as u64;
        }
    }

    /// The oldest `limit` of those before the time. Returns how many there were.
    pub(crate) async fn expire_assessments(
        &self,
        part: Expiring,
        before_unix_ms: u64,
        limit: u32,
    ) -> Result<u64> {
        let mut tx = self.db.begin().await?;
        tx.lock(outcomes::LOCK).await?;
        let query = part.expiry().bind(before_unix_ms).bind(limit);
        let rows = query.all(&mut tx).await?;
        if rows.is_empty() {
            return Ok(0);
        }
        if part == Expiring::Whole {
            outcomes::remove(&mut tx, &rows).await?;
            super::baselines::remove_unconfirmed(&mut tx, &rows).await?;
            super::shadow_scores::remove(&mut tx, &rows).await?;
            super::reviews::follow::remove(&mut tx, &rows).await?;
        }
        let highest = |column| -> Result<u64> {
            (rows.iter()).try_fold(0, |most, row| Ok(row.get::<u64>(column)?.max(most)))
        };
        let entry = (Entry::new(kind::EXPIRED).word("part", part.name()))
            .number("count", rows.len() as u64)
            .number("until_unix_ms", highest("time_unix_ms")?)
            .number("until_entry", highest("entry")?);
        self.ledger.append(&mut tx, entry).await?;
        tx.commit().await?;
        Ok(rows.len() as u64)
    }

    pub(crate) async fn sealed_by(
        &self,
        site: SiteId,
        column: &'static str,
        value: impl Into<Value>,
    ) -> Result<Option<Sealed>> {
        let text = format!("SELECT * FROM assessments WHERE site = $1 AND {column} = $2");
        let row = sql(text).bind(site).bind(value).optional(&self.db).await?;
        row.as_ref().map(Sealed::read).transpose()
    }
}

pub async fn insert(tx: &mut Tx, ledger: &Ledger, assessments: &[&Sealed]) -> Result<()> {
    let entries = assessments.iter().map(|sealed| sealed.entry()).collect();
    let numbers = ledger.append_all(tx, entries).await?..;
    let rows = (assessments.iter().zip(numbers)).map(|(sealed, entry)| sealed.row(entry));
    (insert_rows(tx, sealed::INSERT, rows.collect(), "").await).map(drop)
}

pub fn hash_column(kind: Personal) -> &'static str {
    match kind {
        Personal::Ip => "ip_hash",
        Personal::Email => "email_hash",
        Personal::Account => "account_hash",
    }
}

impl Expiring {
    fn expiry(self) -> Query {
        let (change, pending) = match self {
            Self::Whole => ("DELETE FROM assessments", ""),
            Self::Ip => ("UPDATE assessments SET ip = NULL", "AND ip IS NOT NULL"),
            Self::Records => (
                "UPDATE assessments SET records = NULL",
                "AND records IS NOT NULL",
            ),
        };
        sql(format!(
            "{change} WHERE entry IN (SELECT entry FROM assessments
             WHERE time_unix_ms < $1 {pending} ORDER BY time_unix_ms LIMIT $2)
             RETURNING entry, site, id, time_unix_ms"
        ))
    }
}

impl Named for Expiring {
    const ALL: &[Self] = &[Self::Whole, Self::Ip, Self::Records];

    fn name(self) -> &'static str {
        match self {
            Self::Whole => "assessment",
            Self::Ip => "ip",
            Self::Records => "records",
        }
    }
}
