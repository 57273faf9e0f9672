//! The `spent_tokens` table.

use sqlx::{SqliteConnection, SqlitePool};

use super::{ROWS_PER_DELETE, sightings, signed};
use crate::{MAX_EARLIER_TOKENS, Recorded, Result, Spend, VisitKey};

pub async fn earlier_ms(
    connection: &mut SqliteConnection,
    key: VisitKey,
    action: &str,
) -> Result<Vec<u32>> {
    let sql = "SELECT page_ms FROM spent_tokens WHERE site = ? AND visit = ? AND action = ?
               ORDER BY counter DESC LIMIT ?";
    let mut times: Vec<u32> = sqlx::query_scalar(sql)
        .bind(key.site.0)
        .bind(key.visit.0.as_slice())
        .bind(action)
        .bind(MAX_EARLIER_TOKENS)
        .fetch_all(connection)
        .await?;
    times.sort_unstable();
    Ok(times)
}

/// Must run inside a write transaction.
pub async fn spend(connection: &mut SqliteConnection, spend: &Spend) -> Result<Recorded> {
    if let Some(obstacle) = obstacle(connection, spend).await? {
        return Ok(obstacle);
    }
    let sql = "INSERT INTO spent_tokens (site, visit, counter, action, page_ms, expires_unix_ms)
               VALUES (?, ?, ?, ?, ?, ?)";
    sqlx::query(sql)
        .bind(spend.visit.site.0)
        .bind(spend.visit.visit.0.as_slice())
        .bind(spend.counter)
        .bind(&spend.action)
        .bind(spend.page_ms)
        .bind(signed(spend.expires_unix_ms))
        .execute(&mut *connection)
        .await?;
    for sighting in &spend.sightings {
        sightings::insert(connection, sighting).await?;
    }
    Ok(Recorded::Stored)
}

async fn obstacle(connection: &mut SqliteConnection, spend: &Spend) -> Result<Option<Recorded>> {
    let sql = "SELECT
        EXISTS (SELECT 1 FROM spent_tokens WHERE site = ?1 AND visit = ?2 AND counter = ?3),
        (SELECT count(*) FROM
            (SELECT 1 FROM spent_tokens WHERE site = ?1 AND visit = ?2 AND action = ?4 LIMIT ?5))";
    let (spent, earlier): (bool, u32) = sqlx::query_as(sql)
        .bind(spend.visit.site.0)
        .bind(spend.visit.visit.0.as_slice())
        .bind(spend.counter)
        .bind(&spend.action)
        .bind(MAX_EARLIER_TOKENS)
        .fetch_one(connection)
        .await?;
    if spent {
        return Ok(Some(Recorded::AlreadySpent));
    }
    Ok((earlier as usize > spend.earlier_tokens).then_some(Recorded::Overtaken))
}

pub async fn forget(writer: &SqlitePool, before_unix_ms: u64) -> Result<()> {
    let sql = "DELETE FROM spent_tokens WHERE (site, visit, counter) IN
               (SELECT site, visit, counter FROM spent_tokens WHERE expires_unix_ms < ? LIMIT ?)";
    let delete = || (sqlx::query(sql).bind(signed(before_unix_ms))).bind(ROWS_PER_DELETE);
    while delete().execute(writer).await?.rows_affected() > 0 {}
    Ok(())
}
