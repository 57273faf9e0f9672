//! Checks a database against its ledger. It changes nothing, and may run beside a scorer.

mod chain;
mod coverage;

use std::fmt;

use ed25519_dalek::VerifyingKey;

use crate::ledger::{self, Ledger};
use crate::sql::{Db, Tx, sql};
use crate::{Checkpoint, DatabaseUrl, KeySource, Result, StoreError, Written, vault};
use chain::Chain;

const ENTRIES_PER_READ: u32 = 256;

pub struct Audit {
    db: Db,
    /// Absent without the key.
    ledger: Option<Ledger>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum AuditResult {
    Whole(Totals),
    Broken(Fault),
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Totals {
    pub entries: u64,
    pub checkpoints: u64,
    /// Those that are still stored.
    pub assessments: u64,
    pub started_unix_ms: u64,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Fault {
    /// The first bad entry. What has no entry at all is given the number after the last.
    pub entry: u64,
    pub cause: String,
}

impl Audit {
    /// Without a key, it can only list entries and verify against a checkpoint.
    pub async fn open(url: &DatabaseUrl, key: Option<&KeySource>) -> Result<Self> {
        let db = Db::open_to_read(url).await?;
        match unlock(&db, url, key).await {
            Ok(ledger) => Ok(Self { db, ledger }),
            Err(error) => {
                db.close().await;
                Err(error)
            }
        }
    }

    /// Judges the database as it stood at one moment, a page of entries at a time.
    pub async fn verify(&self, exported: Option<&Checkpoint>) -> Result<AuditResult> {
        let mut snapshot = self.db.snapshot().await?;
        let mut chain = Chain::new(self.ledger.as_ref(), self.public_key(exported)?, exported);
        let broken = chain.follow(&mut snapshot).await?;
        let covered = coverage::check(&mut snapshot, &chain, broken.is_none()).await?;
        Ok(match (covered, broken) {
            (Err(fault), _) | (_, Some(fault)) => AuditResult::Broken(fault),
            (Ok(assessments), None) => AuditResult::Whole(Totals {
                assessments,
                ..chain.totals
            }),
        })
    }

    /// Of the newest entry.
    pub async fn checkpoint(&self) -> Result<Checkpoint> {
        let ledger = self.ledger.as_ref().ok_or(StoreError::NothingToTrust)?;
        let head = ledger.head((&self.db).into()).await?;
        Ok(ledger.sign(head.ok_or(StoreError::Damaged("end of the ledger"))?))
    }

    /// The next few, unverified. None means that there are no more.
    pub async fn entries_after(&self, number: u64) -> Result<Vec<Written>> {
        let query = sql("SELECT * FROM ledger WHERE number > $1 ORDER BY number LIMIT $2");
        let rows = (query.bind(number).bind(ENTRIES_PER_READ).all(&self.db)).await?;
        rows.iter().map(ledger::read).collect()
    }

    pub async fn close(&self) {
        self.db.close().await;
    }

    /// Never the one in the database, which a forger would replace.
    fn public_key(&self, exported: Option<&Checkpoint>) -> Result<VerifyingKey> {
        let own = self.ledger.as_ref().map(Ledger::public_key);
        match (own, exported.map(|checkpoint| checkpoint.public_key)) {
            (Some(own), Some(exported)) if own != exported => Err(StoreError::ForeignCheckpoint),
            (own, exported) => own.or(exported).ok_or(StoreError::NothingToTrust),
        }
    }
}

async fn unlock(db: &Db, url: &DatabaseUrl, key: Option<&KeySource>) -> Result<Option<Ledger>> {
    if !db
        .columns()
        .await?
        .iter()
        .any(|(table, _)| table == "vault")
    {
        return Err(StoreError::NoLedger);
    }
    db.refuse_newer().await?;
    let Some(key) = key else { return Ok(None) };
    let vault = vault::unlock(db.into(), url, key).await?;
    Ok(Some(Ledger::new(&vault.ok_or(StoreError::NoLedger)?)))
}

async fn count(snapshot: &mut Tx, table: &'static str) -> Result<u64> {
    let query = sql(format!("SELECT count(*) AS total FROM {table}"));
    query.one(snapshot).await?.get("total")
}

impl Fault {
    fn at(entry: u64, cause: impl Into<String>) -> Self {
        let cause = cause.into();
        Self { entry, cause }
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "entry {}: {}", self.entry, self.cause)
    }
}
