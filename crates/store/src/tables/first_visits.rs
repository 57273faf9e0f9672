//! The `first_visits` table: proof that a site's pages reach the scorer.

use kinesic_wire::SiteId;

use crate::sql::sql;
use crate::{Result, Store};

impl Store {
    /// Only a site's first is kept.
    pub async fn note_visit(&self, site: SiteId, origin: &str, now_unix_ms: u64) -> Result<()> {
        let text = "INSERT INTO first_visits (origin, time_unix_ms, site)
                    SELECT $1, $2, id FROM sites WHERE id = $3 ON CONFLICT DO NOTHING";
        let query = sql(text).bind(origin).bind(now_unix_ms);
        query.bind(site).run(&self.db).await?;
        Ok(())
    }

    /// Its origin and its time.
    pub async fn first_visit(&self, site: SiteId) -> Result<Option<(String, u64)>> {
        let query = sql("SELECT origin, time_unix_ms FROM first_visits WHERE site = $1");
        let row = query.bind(site).optional(&self.db).await?;
        row.map(|row| Ok((row.get("origin")?, row.get("time_unix_ms")?)))
            .transpose()
    }
}
