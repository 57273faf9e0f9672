//! The `assessments` table.

use kinesic_wire::SiteId;
use sqlx::sqlite::SqliteRow;
use sqlx::{Row, SqliteConnection, SqlitePool};

use super::{ROWS_PER_DELETE, signed};
use crate::{Assessment, Result, RetryKey};

/// A site that was removed a moment ago leaves nothing behind.
pub async fn insert(connection: &mut SqliteConnection, assessment: &Assessment) -> Result<()> {
    let sql = "INSERT INTO assessments
               (id, time_unix_ms, action, ip, email, account, model, reply, records, retry_key, site)
               SELECT ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, id FROM sites WHERE id = ?";
    sqlx::query(sql)
        .bind(&assessment.id)
        .bind(signed(assessment.time_unix_ms))
        .bind(&assessment.action)
        .bind(&assessment.ip)
        .bind(&assessment.email)
        .bind(&assessment.account)
        .bind(&assessment.model)
        .bind(&assessment.reply)
        .bind(&assessment.records)
        .bind(assessment.retry_key.as_ref().map(RetryKey::as_slice))
        .bind(assessment.site.0)
        .execute(connection)
        .await?;
    Ok(())
}

pub async fn find(readers: &SqlitePool, site: SiteId, id: &str) -> Result<Option<Assessment>> {
    let query = sqlx::query("SELECT * FROM assessments WHERE site = ? AND id = ?");
    let row = query.bind(site.0).bind(id).fetch_optional(readers).await?;
    row.as_ref().map(read).transpose()
}

pub async fn find_by_retry_key(
    connection: &mut SqliteConnection,
    site: SiteId,
    key: RetryKey,
) -> Result<Option<Assessment>> {
    let query = sqlx::query("SELECT * FROM assessments WHERE site = ? AND retry_key = ?");
    let row = (query.bind(site.0).bind(key.as_slice()))
        .fetch_optional(connection)
        .await?;
    row.as_ref().map(read).transpose()
}

pub async fn is_repeat(connection: &mut SqliteConnection, assessment: &Assessment) -> Result<bool> {
    Ok(match assessment.retry_key {
        Some(key) => (find_by_retry_key(connection, assessment.site, key).await?).is_some(),
        None => false,
    })
}

pub async fn remove_all(writer: &SqlitePool, site: SiteId) -> Result<()> {
    let sql = "DELETE FROM assessments WHERE rowid IN
               (SELECT rowid FROM assessments WHERE site = ? LIMIT ?)";
    let delete = || sqlx::query(sql).bind(site.0).bind(ROWS_PER_DELETE);
    while delete().execute(writer).await?.rows_affected() > 0 {
        // SQLite's lock has no queue: a scorer in another process needs a gap to get it.
        tokio::time::sleep(std::time::Duration::from_millis(20)).await;
    }
    Ok(())
}

fn read(row: &SqliteRow) -> Result<Assessment> {
    let retry_key: Option<&[u8]> = row.try_get("retry_key")?;
    Ok(Assessment {
        site: SiteId(row.try_get("site")?),
        id: row.try_get("id")?,
        time_unix_ms: row.try_get("time_unix_ms")?,
        action: row.try_get("action")?,
        ip: row.try_get("ip")?,
        email: row.try_get("email")?,
        account: row.try_get("account")?,
        model: row.try_get("model")?,
        reply: row.try_get("reply")?,
        records: row.try_get("records")?,
        retry_key: retry_key.and_then(|key| key.try_into().ok()),
    })
}
