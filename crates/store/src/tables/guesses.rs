//! The `login_guesses` table.

use crate::sql::{Query, Row, sql};
use crate::{Result, Store};

impl Store {
    /// Counts a guess under each key, if `admits` accepts the keys' earlier counts. A count lasts
    /// `window_ms` from its first guess.
    pub async fn count_guess(
        &self,
        keys: &[String],
        now_unix_ms: u64,
        window_ms: u64,
        admits: fn(&[u32]) -> bool,
    ) -> Result<bool> {
        // A flood that is already refused must not keep verdicts from the writer.
        let mut earlier = Vec::new();
        for key in keys {
            earlier.push(count(
                live(key, now_unix_ms, window_ms).optional(&self.db).await?,
            )?);
        }
        if !admits(&earlier) {
            return Ok(false);
        }
        let text = "INSERT INTO login_guesses (key, guesses, expires_unix_ms) VALUES ($1, 1, $2)
                    ON CONFLICT (key) DO UPDATE SET guesses = $3 + 1, expires_unix_ms =
                        CASE WHEN $3 = 0 THEN $2 ELSE login_guesses.expires_unix_ms END";
        let mut tx = self.db.begin().await?;
        tx.lock("guesses").await?;
        for (key, guesses) in keys.iter().zip(&mut earlier) {
            *guesses = count(live(key, now_unix_ms, window_ms).optional(&mut tx).await?)?;
            let query = sql(text)
                .bind(key)
                .bind(now_unix_ms.saturating_add(window_ms));
            query.bind(*guesses).run(&mut tx).await?;
        }
        let admitted = admits(&earlier);
        if admitted {
            tx.commit().await?;
        }
        Ok(admitted)
    }

    /// Takes back the count of a guess that was right.
    pub async fn refund_guess(&self, keys: &[String]) -> Result<()> {
        let text = "UPDATE login_guesses SET guesses = guesses - 1 WHERE key = $1 AND guesses > 0";
        let mut tx = self.db.begin().await?;
        tx.lock("guesses").await?;
        for key in keys {
            sql(text).bind(key).run(&mut tx).await?;
        }
        tx.commit().await
    }
}

/// A count that ends far ahead was made before the clock was set back, and locks nobody out.
fn live(key: &str, now_unix_ms: u64, window_ms: u64) -> Query {
    let text = "SELECT guesses FROM login_guesses
                WHERE key = $1 AND expires_unix_ms > $2 AND expires_unix_ms <= $3";
    let latest_unix_ms = now_unix_ms.saturating_add(window_ms.saturating_mul(2));
    sql(text).bind(key).bind(now_unix_ms).bind(latest_unix_ms)
}

fn count(row: Option<Row>) -> Result<u32> {
    row.map_or(Ok(0), |row| row.get("guesses"))
}
