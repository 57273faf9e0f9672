//! The `ticket_keys`, `evidence_keys` and `hash_secret` tables. Their secrets are sealed.

use kinesic_wire::limits::TICKET_LIFE_MS;
use kinesic_wire::{TicketKey, TicketKeys};

use crate::sql::{On, Row, Tx, sql};
use crate::vault::random;
use crate::{Entry, Result, Store, StoreError, Vault};

const TICKETS: &str = "ticket_keys";
const EVIDENCE: &str = "evidence_keys";
const HASHES: &str = "hash_secret";

const SEALS_FROM: &str = "seals_from_unix_ms";

pub struct Rotation {
    pub secret: [u8; 32],
    pub now_unix_ms: u64,
    /// When the new key starts to seal.
    pub from_unix_ms: u64,
    /// The earlier keys open nothing more.
    pub revoke: bool,
}

impl Store {
    /// With the newest as the current one. `first_secret` becomes that only if there is none yet.
    pub async fn ticket_keys(&self, first_secret: [u8; 32]) -> Result<TicketKeys> {
        let rows = self.secrets(TICKETS, first_secret).await?;
        self.read_ticket_keys(&rows, u64::MAX, 0)
    }

    /// Beside the current one: those that tickets may still have, and those that are next.
    pub async fn ticket_keys_at(&self, now_unix_ms: u64) -> Result<TicketKeys> {
        let rows = all(&self.db, TICKETS).await?;
        self.read_ticket_keys(&rows, now_unix_ms, first_needed(&rows, now_unix_ms)?)
    }

    pub async fn rotate_keys(&self, rotation: &Rotation) -> Result<()> {
        let mut tx = self.db.begin().await?;
        tx.lock(TICKETS).await?;
        let rows = all(&mut tx, TICKETS).await?;
        let id = 1 + rows.last().map_or(Ok(0), |row| row.get::<u64>("id"))?;
        let first = match rotation.revoke {
            true => id,
            false => first_needed(&rows, rotation.now_unix_ms)?,
        };
        // A ticket names its key in one byte.
        if id - first > u8::MAX.into() {
            return Err(StoreError::TooManyKeys);
        }
        let delete = sql("DELETE FROM ticket_keys WHERE id < $1");
        delete.bind(first).run(&mut tx).await?;
        let insert =
            sql("INSERT INTO ticket_keys (id, secret, seals_from_unix_ms) VALUES ($1, $2, $3)");
        let insert = insert
            .bind(id)
            .bind(self.vault.seal(TICKETS, &rotation.secret)?);
        insert.bind(rotation.from_unix_ms).run(&mut tx).await?;
        self.rotate_evidence_key(&mut tx, rotation).await?;
        let entry = Entry::new("key_rotated").number("key", id);
        self.ledger
            .append(&mut tx, entry.with("revoked", rotation.revoke))
            .await?;
        tx.commit().await
    }

    /// The secrets of all that have signed or will, oldest first. None is ever removed.
    pub async fn evidence_keys(&self) -> Result<Vec<[u8; 32]>> {
        let rows = self.evidence_rows().await?;
        rows.iter()
            .map(|it| self.open_secret(EVIDENCE, it))
            .collect()
    }

    /// The secret that signs at this time.
    pub async fn evidence_key(&self, now_unix_ms: u64) -> Result<[u8; 32]> {
        let (rows, mut current) = (self.evidence_rows().await?, None);
        for row in &rows {
            if current.is_none() || row.get::<u64>(SEALS_FROM)? <= now_unix_ms {
                current = Some(row);
            }
        }
        self.open_secret(EVIDENCE, current.ok_or(StoreError::Damaged(EVIDENCE))?)
    }

    /// The first key is made when it is first needed.
    async fn evidence_rows(&self) -> Result<Vec<Row>> {
        match all(&self.db, EVIDENCE).await? {
            rows if rows.is_empty() => self.secrets(EVIDENCE, random()?).await,
            rows => Ok(rows),
        }
    }

    async fn rotate_evidence_key(&self, tx: &mut Tx, rotation: &Rotation) -> Result<()> {
        let text = "INSERT INTO evidence_keys (id, secret, seals_from_unix_ms)
                    SELECT id + 1, $1, $2 FROM evidence_keys ORDER BY id DESC LIMIT 1";
        let insert = sql(text).bind(self.vault.seal(EVIDENCE, &random::<32>()?)?);
        insert.bind(rotation.from_unix_ms).run(tx).await.map(drop)
    }

    fn read_ticket_keys(
        &self,
        rows: &[Row],
        now_unix_ms: u64,
        first_id: u64,
    ) -> Result<TicketKeys> {
        let (mut current, mut retired) = (None, Vec::new());
        for row in rows {
            let id: u64 = row.get("id")?;
            if id < first_id {
                continue;
            }
            let key = TicketKey {
                id: id as u8,
                secret: self.open_secret(TICKETS, row)?,
            };
            match current.is_none() || row.get::<u64>(SEALS_FROM)? <= now_unix_ms {
                true => retired.extend(current.replace(key)),
                false => retired.push(key),
            }
        }
        let current = current.ok_or(StoreError::Damaged("ticket key"))?;
        Ok(TicketKeys { current, retired })
    }

    /// The key of the counters' hashes. `first_secret` becomes it only if there is none yet.
    pub async fn hash_secret(&self, first_secret: [u8; 32]) -> Result<[u8; 32]> {
        let rows = self.secrets(HASHES, first_secret).await?;
        self.open_secret(HASHES, rows.first().ok_or(StoreError::Damaged(HASHES))?)
    }

    async fn secrets(&self, table: &'static str, first: [u8; 32]) -> Result<Vec<Row>> {
        let insert = sql(format!(
            "INSERT INTO {table} (id, secret) SELECT 1, $1 WHERE NOT EXISTS (SELECT 1 FROM {table})
             ON CONFLICT DO NOTHING"
        ));
        let insert = insert.bind(self.vault.seal(table, &first)?);
        let mut tx = self.db.begin().await?;
        if insert.run(&mut tx).await? > 0 {
            let entry = Entry::new("key_created").word("key", table);
            self.ledger.append(&mut tx, entry).await?;
        }
        let rows = all(&mut tx, table).await?;
        tx.commit().await?;
        Ok(rows)
    }

    fn open_secret(&self, table: &'static str, row: &Row) -> Result<[u8; 32]> {
        let secret = self.vault.open(table, &row.get::<Vec<u8>>("secret")?)?;
        secret.try_into().map_err(|_| StoreError::Damaged(table))
    }
}

/// For a database from before the vault. Returns how many there were.
pub async fn seal_all(tx: &mut Tx, vault: &Vault) -> Result<usize> {
    let mut count = 0;
    for table in [TICKETS, HASHES] {
        for row in all(&mut *tx, table).await? {
            let update = sql(format!("UPDATE {table} SET secret = $1 WHERE id = $2"));
            let update = update.bind(vault.seal(table, &row.get::<Vec<u8>>("secret")?)?);
            update.bind(row.get::<i64>("id")?).run(&mut *tx).await?;
            count += 1;
        }
    }
    Ok(count)
}

/// Every ticket of the keys before this one has expired.
fn first_needed(rows: &[Row], now_unix_ms: u64) -> Result<u64> {
    let mut first = None;
    for row in rows {
        let end_unix_ms = row.get::<u64>(SEALS_FROM)?.saturating_add(TICKET_LIFE_MS);
        if first.is_none() || end_unix_ms < now_unix_ms {
            first = Some(row.get("id")?);
        }
    }
    Ok(first.unwrap_or(0))
}

async fn all(on: impl Into<On<'_>>, table: &'static str) -> Result<Vec<Row>> {
    (sql(format!("SELECT * FROM {table} ORDER BY id")).all(on)).await
}
