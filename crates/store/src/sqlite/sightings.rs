//! The `sightings` table.

use kinesic_wire::SiteId;
use sqlx::sqlite::SqliteRow;
use sqlx::{Row, SqliteConnection, SqlitePool};

use super::{ROWS_PER_DELETE, signed};
use crate::{Key, Result, Sighting};

const ROWS_PER_READ: u32 = 4096;

pub async fn insert(connection: &mut SqliteConnection, sighting: &Sighting) -> Result<()> {
    let sql = "INSERT INTO sightings (site, time_unix_ms, token, identities, keys, note)
               VALUES (?, ?, ?, ?, ?, ?)";
    sqlx::query(sql)
        .bind(sighting.site.0)
        .bind(signed(sighting.time_unix_ms))
        .bind(sighting.token.cast_signed())
        .bind(pack(&sighting.identities))
        .bind(pack(&sighting.keys))
        .bind(sighting.note.cast_signed())
        .execute(connection)
        .await?;
    Ok(())
}

pub async fn each(readers: &SqlitePool, take: impl Fn(&Sighting)) -> Result<()> {
    let sql = "SELECT * FROM sightings WHERE id > ? AND site IN (SELECT id FROM sites)
               ORDER BY id LIMIT ?";
    let mut last_id = 0_i64;
    loop {
        let query = sqlx::query(sql).bind(last_id).bind(ROWS_PER_READ);
        let rows = query.fetch_all(readers).await?;
        let Some(last) = rows.last() else {
            return Ok(());
        };
        last_id = last.try_get("id")?;
        for row in &rows {
            take(&read(row)?);
        }
    }
}

pub async fn forget(writer: &SqlitePool, before_unix_ms: u64) -> Result<()> {
    let sql = "DELETE FROM sightings WHERE id IN
               (SELECT id FROM sightings WHERE time_unix_ms < ? LIMIT ?)";
    let delete = || (sqlx::query(sql).bind(signed(before_unix_ms))).bind(ROWS_PER_DELETE);
    while delete().execute(writer).await?.rows_affected() > 0 {}
    Ok(())
}

fn read(row: &SqliteRow) -> Result<Sighting> {
    Ok(Sighting {
        site: SiteId(row.try_get("site")?),
        time_unix_ms: row.try_get("time_unix_ms")?,
        token: row.try_get::<i64, _>("token")?.cast_unsigned(),
        identities: unpack(row.try_get("identities")?),
        keys: unpack(row.try_get("keys")?),
        note: row.try_get::<i64, _>("note")?.cast_unsigned(),
    })
}

fn pack(keys: &[Key]) -> Vec<u8> {
    keys.iter().flat_map(|key| key.to_le_bytes()).collect()
}

fn unpack(bytes: &[u8]) -> Vec<Key> {
    let (keys, _) = bytes.as_chunks();
    keys.iter().copied().map(Key::from_le_bytes).collect()
}
