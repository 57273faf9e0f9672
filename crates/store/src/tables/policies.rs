//! The `policies` table.

use kinesic_wire::SiteId;

use crate::sql::{Row, sql};
use crate::{PolicyVersion, Result, Store, StoreError};

impl Store {
    /// Returns the new version's number.
    pub async fn add_policy(&self, site: SiteId, text: &str, now_unix_ms: u64) -> Result<u32> {
        let insert = "INSERT INTO policies (applied_unix_ms, text, site, version)
                      SELECT $1, $2, id,
                          1 + (SELECT coalesce(max(version), 0) FROM policies WHERE site = $3)
                      FROM sites WHERE id = $3 RETURNING version";
        let mut tx = self.db.begin().await?;
        tx.lock("policies").await?;
        let query = sql(insert).bind(now_unix_ms).bind(text).bind(site);
        let row = query.optional(&mut tx).await?;
        let version = row.ok_or(StoreError::NoSuchSite)?.get("version")?;
        tx.commit().await?;
        Ok(version)
    }

    pub async fn policy(&self, site: SiteId, version: u32) -> Result<Option<String>> {
        let query = sql("SELECT text FROM policies WHERE site = $1 AND version = $2");
        let row = query.bind(site).bind(version).optional(&self.db).await?;
        row.map(|row| row.get("text")).transpose()
    }

    /// Oldest first.
    pub async fn policy_history(&self, site: SiteId) -> Result<Vec<PolicyVersion>> {
        let text = "SELECT version, applied_unix_ms FROM policies WHERE site = $1 ORDER BY version";
        let rows = sql(text).bind(site).all(&self.db).await?;
        let read = |row: &Row| {
            Ok(PolicyVersion {
                number: row.get("version")?,
                applied_unix_ms: row.get("applied_unix_ms")?,
            })
        };
        rows.iter().map(read).collect()
    }

    /// The newest version of each site that has a policy.
    pub async fn latest_policies(&self) -> Result<Vec<(SiteId, u32)>> {
        let text = "SELECT site, max(version) AS latest FROM policies GROUP BY site ORDER BY site";
        let rows = sql(text).all(&self.db).await?;
        let read = |row: &Row| Ok((row.get("site")?, row.get("latest")?));
        rows.iter().map(read).collect()
    }
}
