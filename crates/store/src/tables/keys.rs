//! The `ticket_keys` and `hash_secret` tables. Their secrets are sealed.

use kinesic_wire::{TicketKey, TicketKeys};

use crate::sql::{Row, Tx, sql};
use crate::{Entry, Result, Store, StoreError, Vault};

const TICKETS: &str = "ticket_keys";
const HASHES: &str = "hash_secret";

impl Store {
    /// `first_secret` becomes the current key only if there is none yet.
    pub async fn ticket_keys(&self, first_secret: [u8; 32]) -> Result<TicketKeys> {
        let read = |row: &Row| {
            Ok(TicketKey {
                id: row.get("id")?,
                secret: self.open_secret(TICKETS, row)?,
            })
        };
        let rows = self.secrets(TICKETS, first_secret).await?;
        let mut retired = rows.iter().map(read).collect::<Result<Vec<_>>>()?;
        let current = retired.pop().ok_or(StoreError::Damaged("ticket key"))?;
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
        for row in all(tx, table).await? {
            let update = sql(format!("UPDATE {table} SET secret = $1 WHERE id = $2"));
            let update = update.bind(vault.seal(table, &row.get::<Vec<u8>>("secret")?)?);
            update.bind(row.get::<i64>("id")?).run(&mut *tx).await?;
            count += 1;
        }
    }
    Ok(count)
}

async fn all(tx: &mut Tx, table: &'static str) -> Result<Vec<Row>> {
    (sql(format!("SELECT * FROM {table} ORDER BY id")).all(tx)).await
}
