//! The `sightings` table.

use crate::sql::{ROWS_PER_DELETE, Row, Tx, insert_rows, sql};
use crate::{Key, Result, Sighting, Store};

const ROWS_PER_READ: u32 = 4096;

impl Store {
    /// In the order in which they were stored, without those of removed sites.
    pub async fn each_sighting(&self, take: impl Fn(&Sighting)) -> Result<()> {
        let text = "SELECT * FROM sightings WHERE id > $1 AND site IN (SELECT id FROM sites)
                    ORDER BY id LIMIT $2";
        let mut last_id = 0_i64;
        loop {
            let query = sql(text).bind(last_id).bind(ROWS_PER_READ);
            let rows = query.all(&self.db).await?;
            let Some(last) = rows.last() else {
                return Ok(());
            };
            last_id = last.get("id")?;
            for row in &rows {
                take(&read(row)?);
            }
        }
    }

    pub async fn forget_sightings(&self, before_unix_ms: u64) -> Result<()> {
        let text = "DELETE FROM sightings WHERE id IN
                    (SELECT id FROM sightings WHERE time_unix_ms < $1 LIMIT $2)";
        let delete = sql(text).bind(before_unix_ms).bind(ROWS_PER_DELETE);
        delete.run_until_done(&self.db).await
    }
}

pub async fn insert(tx: &mut Tx, sightings: &[&Sighting]) -> Result<()> {
    let into = "INSERT INTO sightings (site, time_unix_ms, token, identities, keys, note)";
    let rows = sightings.iter().map(|sighting| {
        [
            sighting.site.into(),
            sighting.time_unix_ms.into(),
            sighting.token.cast_signed().into(),
            pack(&sighting.identities).into(),
            pack(&sighting.keys).into(),
            sighting.note.cast_signed().into(),
        ]
    });
    insert_rows(tx, into, rows.collect(), "").await?;
    Ok(())
}

fn read(row: &Row) -> Result<Sighting> {
    Ok(Sighting {
        site: row.get("site")?,
        time_unix_ms: row.get("time_unix_ms")?,
        token: row.get::<i64>("token")?.cast_unsigned(),
        identities: unpack(&row.get::<Vec<u8>>("identities")?),
        keys: unpack(&row.get::<Vec<u8>>("keys")?),
        note: row.get::<i64>("note")?.cast_unsigned(),
    })
}

fn pack(keys: &[Key]) -> Vec<u8> {
    keys.iter().flat_map(|key| key.to_le_bytes()).collect()
}

fn unpack(bytes: &[u8]) -> Vec<Key> {
    let (keys, _) = bytes.as_chunks();
    keys.iter().copied().map(Key::from_le_bytes).collect()
}
