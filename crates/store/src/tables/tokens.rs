//! The `spent_tokens` table.

use super::{proofs, sightings};
use crate::sql::{ROWS_PER_DELETE, Tx, sql};
use crate::{MAX_EARLIER_TOKENS, Recorded, Result, Spend, Store, VisitKey};

impl Store {
    /// The page times of the visit's latest spent tokens for `action`, oldest first, and at most
    /// [`MAX_EARLIER_TOKENS`] of them.
    pub async fn earlier_tokens_ms(&self, visit: VisitKey, action: &str) -> Result<Vec<u32>> {
        let text = "SELECT page_ms FROM spent_tokens WHERE site = $1 AND visit = $2 AND action = $3
                    ORDER BY counter DESC LIMIT $4";
        let query = sql(text).bind(visit.site).bind(visit.visit).bind(action);
        let rows = query.bind(MAX_EARLIER_TOKENS).all(&self.db).await?;
        let times = rows.iter().map(|row| row.get("page_ms"));
        let mut times = times.collect::<Result<Vec<u32>>>()?;
        times.sort_unstable();
        Ok(times)
    }

    /// Forgets spent tokens and proofs whose tickets and puzzles expired before this time.
    pub async fn forget_spent_tokens(&self, before_unix_ms: u64) -> Result<()> {
        proofs::forget(&self.db, before_unix_ms).await?;
        let text = "DELETE FROM spent_tokens WHERE (site, visit, counter) IN
                    (SELECT site, visit, counter FROM spent_tokens
                     WHERE expires_unix_ms < $1 LIMIT $2)";
        let delete = sql(text).bind(before_unix_ms).bind(ROWS_PER_DELETE);
        delete.run_until_done(&self.db).await
    }
}

/// The transaction must hold the lock on assessments.
pub async fn spend(tx: &mut Tx, spend: &Spend) -> Result<Recorded> {
    if let Some(obstacle) = obstacle(tx, spend).await? {
        return Ok(obstacle);
    }
    let text = "INSERT INTO spent_tokens (site, visit, counter, action, page_ms, expires_unix_ms)
                VALUES ($1, $2, $3, $4, $5, $6)";
    sql(text)
        .bind(spend.visit.site)
        .bind(spend.visit.visit)
        .bind(spend.counter)
        .bind(&spend.action)
        .bind(spend.page_ms)
        .bind(spend.expires_unix_ms)
        .run(&mut *tx)
        .await?;
    sightings::insert(tx, &Vec::from_iter(&spend.sightings)).await?;
    Ok(Recorded::Stored)
}

async fn obstacle(tx: &mut Tx, spend: &Spend) -> Result<Option<Recorded>> {
    let text = "SELECT
        EXISTS (SELECT 1 FROM spent_tokens WHERE site = $1 AND visit = $2 AND counter = $3) AS spent,
        (SELECT count(*) FROM
            (SELECT 1 FROM spent_tokens WHERE site = $1 AND visit = $2 AND action = $4 LIMIT $5)
         AS tokens) AS earlier";
    let row = sql(text)
        .bind(spend.visit.site)
        .bind(spend.visit.visit)
        .bind(spend.counter)
        .bind(&spend.action)
        .bind(MAX_EARLIER_TOKENS)
        .one(tx)
        .await?;
    if row.get("spent")? {
        return Ok(Some(Recorded::AlreadySpent));
    }
    Ok((row.get::<usize>("earlier")? > spend.earlier_tokens).then_some(Recorded::Overtaken))
}
