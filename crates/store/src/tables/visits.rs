//! The `visits` table.

use crate::sql::{Row, insert_rows, sql};
use crate::{Result, SavedVisit, Store, VisitKey};

impl Store {
    /// Updates the copy that [`crate::LiveVisits`] restores itself from.
    pub async fn save_visits(&self, changed: &[SavedVisit], gone: &[VisitKey]) -> Result<()> {
        let mut tx = self.db.begin().await?;
        tx.lock("visits").await?;
        for key in gone {
            let delete = sql("DELETE FROM visits WHERE site = $1 AND visit = $2");
            delete.bind(key.site).bind(key.visit).run(&mut tx).await?;
        }
        let rows = changed.iter().map(|visit| {
            [
                visit.key.site.into(),
                visit.key.visit.into(),
                visit.seen_unix_ms.into(),
                (&visit.log).into(),
            ]
        });
        let into = "INSERT INTO visits (site, visit, seen_unix_ms, log)";
        let replace = "ON CONFLICT (site, visit) DO UPDATE
                       SET seen_unix_ms = excluded.seen_unix_ms, log = excluded.log";
        insert_rows(&mut tx, into, rows.collect(), replace).await?;
        tx.commit().await
    }

    /// Least recently seen first.
    pub async fn saved_visits(&self) -> Result<Vec<SavedVisit>> {
        let rows = sql("SELECT * FROM visits").all(&self.db).await?;
        let mut visits = rows.into_iter().map(read).collect::<Result<Vec<_>>>()?;
        visits.sort_by_key(|visit| visit.seen_unix_ms);
        Ok(visits)
    }
}

fn read(row: Row) -> Result<SavedVisit> {
    Ok(SavedVisit {
        key: VisitKey {
            site: row.get("site")?,
            visit: row.get("visit")?,
        },
        seen_unix_ms: row.get("seen_unix_ms")?,
        log: row.get("log")?,
    })
}
