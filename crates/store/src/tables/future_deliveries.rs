//! Frees the outbox from leases and waits that were set before the clock went back.

use crate::sql::sql;
use crate::{Result, Store};

/// More than the longest lease, and than clocks that are kept in step differ by.
const SLACK_MS: u64 = 600_000;

impl Store {
    /// Makes due now what waits for longer than any attempt could have asked.
    pub async fn release_future_deliveries(
        &self,
        now_unix_ms: u64,
        longest_wait_ms: u64,
        longest_pause_ms: u64,
    ) -> Result<()> {
        let soon_unix_ms = now_unix_ms.saturating_add(SLACK_MS);
        let text = "UPDATE deliveries SET due_unix_ms = $1
                    WHERE destination IN (SELECT id FROM destinations)
                    AND status = 'pending' AND due_unix_ms > $2
                    AND (attempted_unix_ms IS NULL OR attempted_unix_ms > $2 OR due_unix_ms > $3)";
        let release = sql(text).bind(now_unix_ms).bind(soon_unix_ms);
        let release = release.bind(soon_unix_ms.saturating_add(longest_wait_ms));
        release.run(&self.db).await?;
        let text = "UPDATE destinations SET paused_until_unix_ms = 0
                    WHERE paused_until_unix_ms > $1";
        let resume = sql(text).bind(soon_unix_ms.saturating_add(longest_pause_ms));
        resume.run(&self.db).await.map(drop)
    }
}
