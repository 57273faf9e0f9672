//! The `ticket_keys` and `hash_secret` tables.

use kinesic_wire::{TicketKey, TicketKeys};

use crate::sql::{Row, sql};
use crate::{Result, Store, StoreError};

impl Store {
    /// `first_secret` becomes the current key only if there is none yet.
    pub async fn ticket_keys(&self, first_secret: [u8; 32]) -> Result<TicketKeys> {
        let text = "INSERT INTO ticket_keys (id, secret)
                    SELECT 1, $1 WHERE NOT EXISTS (SELECT 1 FROM ticket_keys)
                    ON CONFLICT DO NOTHING";
        sql(text).bind(first_secret).run(&self.db).await?;
        let select = sql("SELECT id, secret FROM ticket_keys ORDER BY id");
        let rows = select.all(&self.db).await?;
        let mut retired = rows.iter().map(read).collect::<Result<Vec<_>>>()?;
        let current = retired.pop().ok_or(StoreError::Damaged("ticket key"))?;
        Ok(TicketKeys { current, retired })
    }

    /// The key of the counters' hashes. `first_secret` becomes it only if there is none yet.
    pub async fn hash_secret(&self, first_secret: [u8; 32]) -> Result<[u8; 32]> {
        let text = "INSERT INTO hash_secret (id, secret) VALUES (1, $1) ON CONFLICT DO NOTHING";
        sql(text).bind(first_secret).run(&self.db).await?;
        let row = sql("SELECT secret FROM hash_secret").one(&self.db).await?;
        row.get("secret")
    }
}

fn read(row: &Row) -> Result<TicketKey> {
    Ok(TicketKey {
        id: row.get("id")?,
        secret: row.get("secret")?,
    })
}
