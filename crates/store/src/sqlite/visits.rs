//! The `visits` table.

use kinesic_wire::{SiteId, VisitId};
use sqlx::sqlite::SqliteRow;
use sqlx::{Row, SqlitePool};

use super::{begin, fixed_bytes, signed};
use crate::{Result, SavedVisit, VisitKey};

pub async fn save(writer: &SqlitePool, changed: &[SavedVisit], gone: &[VisitKey]) -> Result<()> {
    let mut transaction = begin(writer).await?;
    for key in gone {
        sqlx::query("DELETE FROM visits WHERE site = ? AND visit = ?")
            .bind(key.site.0)
            .bind(key.visit.0.as_slice())
            .execute(&mut *transaction)
            .await?;
    }
    for visit in changed {
        sqlx::query("REPLACE INTO visits (site, visit, seen_unix_ms, log) VALUES (?, ?, ?, ?)")
            .bind(visit.key.site.0)
            .bind(visit.key.visit.0.as_slice())
            .bind(signed(visit.seen_unix_ms))
            .bind(&visit.log)
            .execute(&mut *transaction)
            .await?;
    }
    Ok(transaction.commit().await?)
}

pub async fn all(readers: &SqlitePool) -> Result<Vec<SavedVisit>> {
    let rows = sqlx::query("SELECT * FROM visits")
        .fetch_all(readers)
        .await?;
    let mut visits = rows.into_iter().map(read).collect::<Result<Vec<_>>>()?;
    visits.sort_by_key(|visit| visit.seen_unix_ms);
    Ok(visits)
}

fn read(row: SqliteRow) -> Result<SavedVisit> {
    Ok(SavedVisit {
        key: VisitKey {
            site: SiteId(row.try_get("site")?),
            visit: VisitId(fixed_bytes(&row, "visit")?),
        },
        seen_unix_ms: row.try_get("seen_unix_ms")?,
        log: row.try_get("log")?,
    })
}
