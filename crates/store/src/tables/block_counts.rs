//! The `block_counts` table: all replicas' verdicts of the last week, by the minute.

use kinesic_engine::alert::spike::BlockCount;
use kinesic_wire::SiteId;

use crate::sql::{insert_rows, sql};
use crate::{Result, Store};

const SLOT_MS: u64 = 60_000;
const WEEK_MS: u64 = 7 * 86_400_000;

impl Store {
    /// Also forgets these sites' counts from a week before `steady_unix_ms`.
    pub async fn add_block_counts(
        &self,
        counts: &[(SiteId, BlockCount)],
        now_unix_ms: u64,
        steady_unix_ms: u64,
    ) -> Result<()> {
        if counts.is_empty() {
            return Ok(());
        }
        let slot = now_unix_ms - now_unix_ms % SLOT_MS;
        let rows = counts.iter().map(|&(site, count)| {
            let (assessed, blocked) = (count.assessed.into(), count.blocked.into());
            [site.into(), slot.into(), assessed, blocked]
        });
        let before = "INSERT INTO block_counts (site, slot_unix_ms, assessed, blocked)";
        let after = "ON CONFLICT (site, slot_unix_ms) DO UPDATE
                     SET assessed = block_counts.assessed + excluded.assessed,
                         blocked = block_counts.blocked + excluded.blocked";
        let rows = rows.collect();
        let mut tx = self.db.begin().await?;
        tx.lock("block counts").await?;
        insert_rows(&mut tx, before, rows, after).await?;
        for (site, _) in counts {
            let delete = sql("DELETE FROM block_counts WHERE site = $1 AND slot_unix_ms < $2");
            let delete = delete
                .bind(*site)
                .bind(steady_unix_ms.saturating_sub(WEEK_MS));
            delete.run(&mut tx).await?;
        }
        tx.commit().await
    }

    /// Before the time, and since.
    pub async fn block_counts(
        &self,
        site: SiteId,
        split_unix_ms: u64,
    ) -> Result<(BlockCount, BlockCount)> {
        let text = "SELECT CASE WHEN slot_unix_ms < $2 THEN 'before' ELSE 'since' END AS side,
                           CAST(sum(assessed) AS BIGINT) AS assessed,
                           CAST(sum(blocked) AS BIGINT) AS blocked
                    FROM block_counts WHERE site = $1 GROUP BY 1";
        let (mut before, mut since) = Default::default();
        for row in sql(text)
            .bind(site)
            .bind(split_unix_ms)
            .all(&self.db)
            .await?
        {
            let count = BlockCount {
                assessed: row.get("assessed")?,
                blocked: row.get("blocked")?,
            };
            match row.get::<String>("side")?.as_str() {
                "before" => before = count,
                _ => since = count,
            }
        }
        Ok((before, since))
    }
}
