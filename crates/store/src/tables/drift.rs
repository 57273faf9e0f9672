//! The `drift` table: each site's latest measurement, and whose turn it is to make the next.

use kinesic_wire::SiteId;

use crate::sql::sql;
use crate::{Result, Store};

impl Store {
    /// True for one caller in each period. A claim far in the future was made by a wrong clock.
    pub async fn claim_drift(&self, site: SiteId, now_unix_ms: u64, every_ms: u64) -> Result<bool> {
        let text =
            "INSERT INTO drift (site, claimed_unix_ms) SELECT id, $2 FROM sites WHERE id = $1
                    ON CONFLICT (site) DO UPDATE SET claimed_unix_ms = excluded.claimed_unix_ms
                    WHERE abs(drift.claimed_unix_ms - excluded.claimed_unix_ms) >= $3";
        let claim = sql(text).bind(site).bind(now_unix_ms).bind(every_ms);
        Ok(claim.run(&self.db).await? > 0)
    }

    /// After a claim. `report` is JSON, or `None` if there were too few visits.
    pub async fn set_drift(&self, site: SiteId, report: Option<&str>) -> Result<()> {
        let update = sql("UPDATE drift SET report = $2 WHERE site = $1").bind(site);
        update.bind(report).run(&self.db).await.map(drop)
    }

    pub async fn drift(&self, site: SiteId) -> Result<Option<String>> {
        let query = sql("SELECT report FROM drift WHERE site = $1").bind(site);
        let row = query.optional(&self.db).await?;
        row.map_or(Ok(None), |row| row.get("report"))
    }
}
