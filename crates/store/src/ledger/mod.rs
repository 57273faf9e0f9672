//! The audit ledger: a hash chain that is appended to in the transaction of each change.

mod actor;
mod checkpoint;
mod entry;
mod head;

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{SystemTime, UNIX_EPOCH};

use ed25519_dalek::{SigningKey, VerifyingKey};
use hmac::Hmac;
use kinesic_wire::SiteId;
use sha2::Sha256;

use crate::sql::{Row, Tx, Value, insert_rows, sql};
use crate::{Result, Store, Vault, vault};
pub use actor::acting_as;
pub use checkpoint::Checkpoint;
pub use entry::{Entry, Written};
pub(crate) use entry::{Fields, Hash, kind};
pub(crate) use head::Head;

pub(crate) type Tag = [u8; 16];

#[derive(Clone)]
pub(crate) struct Ledger {
    tagger: Hmac<Sha256>,
    signer: SigningKey,
    has_appended: Arc<AtomicBool>,
}

impl Store {
    /// For what changes nothing else in the database, such as an export.
    pub async fn append_to_ledger(&self, entry: Entry) -> Result<()> {
        let mut tx = self.db.begin().await?;
        self.ledger.append(&mut tx, entry).await?;
        tx.commit().await
    }

    /// All but the verdict that the ledger says about an assessment, oldest first.
    pub async fn ledger_about(&self, site: SiteId, id: &str) -> Result<Vec<Written>> {
        let text = "SELECT * FROM ledger WHERE subject = $1 AND kind <> 'verdict' AND site = $2
                    ORDER BY number";
        let rows = sql(text).bind(id).bind(site).all(&self.db).await?;
        rows.iter().map(read).collect()
    }

    /// Adds a checkpoint, unless the ledger ends in one.
    pub async fn sign_ledger(&self) -> Result<()> {
        let last = sql("SELECT kind FROM ledger ORDER BY number DESC LIMIT 1");
        let last = last.optional(&self.db).await?.map(|row| row.get("kind"));
        if last.transpose()? == Some(kind::CHECKPOINT.to_string()) {
            return Ok(());
        }
        let mut tx = self.db.begin().await?;
        let head = self.ledger.take_head(&mut tx).await?;
        let entry = self.ledger.sign(head).to_entry();
        self.ledger.extend(&mut tx, head, vec![entry]).await?;
        tx.commit().await
    }
}

impl Ledger {
    pub fn new(vault: &Vault) -> Self {
        Self {
            tagger: vault::mac(&vault.derive("ledger tags")),
            signer: SigningKey::from_bytes(&vault.derive("ledger checkpoints")),
            has_appended: Arc::default(),
        }
    }

    pub async fn start(&self, tx: &mut Tx) -> Result<()> {
        let public_key = hex::encode(self.public_key().as_bytes());
        let first = Entry::new("started").with("public_key", public_key);
        self.extend(tx, Head::default(), vec![first]).await
    }

    /// Make it the last step before the commit: every other append, and so every verdict, waits
    /// from here on, and a lock that is taken after this one can deadlock.
    pub async fn append(&self, tx: &mut Tx, entry: Entry) -> Result<()> {
        let entry = actor::name_in(entry);
        self.append_all(tx, vec![entry]).await.map(drop)
    }

    /// Returns the number of the first.
    pub async fn append_all(&self, tx: &mut Tx, entries: Vec<Entry>) -> Result<u64> {
        let head = self.take_head(tx).await?;
        self.extend(tx, head, entries).await?;
        Ok(head.number + 1)
    }

    pub fn has_appended(&self) -> bool {
        self.has_appended.load(Ordering::Relaxed)
    }

    pub fn public_key(&self) -> VerifyingKey {
        self.signer.verifying_key()
    }

    pub fn sign(&self, head: Head) -> Checkpoint {
        Checkpoint::sign(&self.signer, head.number, head.hash, now_unix_ms())
    }

    /// Vouches for an entry from its first moment, at a small part of a signature's cost.
    pub fn entry_tag(&self, hash: &Hash) -> Tag {
        self.tag(&[b"entry", hash])
    }

    fn tag(&self, parts: &[&[u8]]) -> Tag {
        let tag = vault::tag(&self.tagger, parts);
        tag.first_chunk().copied().unwrap_or_default()
    }

    async fn extend(&self, tx: &mut Tx, mut head: Head, entries: Vec<Entry>) -> Result<()> {
        let into = "INSERT INTO ledger
                    (number, time_unix_ms, kind, site, subject, detail, digests, hash, tag)";
        let now_unix_ms = now_unix_ms();
        let chain = |entry: Entry| {
            head.number += 1;
            let written = entry.written(head.number, now_unix_ms);
            head.hash = written.hash(&head.hash);
            self.row(written, head.hash)
        };
        let rows = entries.into_iter().map(chain).collect();
        insert_rows(tx, into, rows, "").await?;
        self.has_appended.store(true, Ordering::Relaxed);
        self.put_head(tx, head).await
    }

    fn row(&self, written: Written, hash: Hash) -> [Value; 9] {
        [
            written.number.into(),
            written.time_unix_ms.into(),
            written.kind.into(),
            written.site.into(),
            written.subject.into(),
            written.detail.into(),
            written.digests.into(),
            hash.into(),
            self.entry_tag(&hash).into(),
        ]
    }
}

pub(crate) fn read(row: &Row) -> Result<Written> {
    Ok(Written {
        number: row.get("number")?,
        time_unix_ms: row.get("time_unix_ms")?,
        kind: row.get("kind")?,
        site: row.get("site")?,
        subject: row.get("subject")?,
        detail: row.get("detail")?,
        digests: row.get("digests")?,
    })
}

fn now_unix_ms() -> u64 {
    let elapsed = SystemTime::now().duration_since(UNIX_EPOCH);
    u64::try_from(elapsed.unwrap_or_default().as_millis()).unwrap_or(u64::MAX)
}
