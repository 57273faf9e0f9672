//! The `ticket_keys` and `hash_secret` tables.

use kinesic_wire::{TicketKey, TicketKeys};
use sqlx::sqlite::SqliteRow;
use sqlx::{Row, SqlitePool};

use super::fixed_bytes;
use crate::{Result, StoreError};

pub async fn load(writer: &SqlitePool, first_secret: [u8; 32]) -> Result<TicketKeys> {
    let sql = "INSERT INTO ticket_keys (id, secret)
               SELECT 1, ? WHERE NOT EXISTS (SELECT 1 FROM ticket_keys)";
    let insert = sqlx::query(sql).bind(first_secret.as_slice());
    insert.execute(writer).await?;

    let select = sqlx::query("SELECT id, secret FROM ticket_keys ORDER BY id");
    let rows = select.fetch_all(writer).await?;
    let mut retired = rows.iter().map(read).collect::<Result<Vec<_>>>()?;
    let current = retired.pop().ok_or(StoreError::Damaged("ticket key"))?;
    Ok(TicketKeys { current, retired })
}

pub async fn hash_secret(writer: &SqlitePool, first_secret: [u8; 32]) -> Result<[u8; 32]> {
    let insert = sqlx::query("INSERT OR IGNORE INTO hash_secret (id, secret) VALUES (1, ?)");
    insert.bind(first_secret.as_slice()).execute(writer).await?;
    let select = sqlx::query("SELECT secret FROM hash_secret");
    fixed_bytes(&select.fetch_one(writer).await?, "secret")
}

fn read(row: &SqliteRow) -> Result<TicketKey> {
    Ok(TicketKey {
        id: row.try_get("id")?,
        secret: fixed_bytes(row, "secret")?,
    })
}
