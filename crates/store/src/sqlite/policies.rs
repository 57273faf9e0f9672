//! The `policies` table.

use kinesic_wire::SiteId;
use sqlx::SqlitePool;

use super::{begin, signed};
use crate::{PolicyVersion, Result, StoreError};

pub async fn add(writer: &SqlitePool, site: SiteId, text: &str, now_unix_ms: u64) -> Result<u32> {
    let sql = "INSERT INTO policies (applied_unix_ms, text, site, version)
               SELECT ?, ?, id, 1 + (SELECT coalesce(max(version), 0) FROM policies WHERE site = id)
               FROM sites WHERE id = ? RETURNING version";
    let mut transaction = begin(writer).await?;
    let version = sqlx::query_scalar(sql)
        .bind(signed(now_unix_ms))
        .bind(text)
        .bind(site.0)
        .fetch_optional(&mut *transaction)
        .await?;
    transaction.commit().await?;
    version.ok_or(StoreError::NoSuchSite)
}

pub async fn text(readers: &SqlitePool, site: SiteId, version: u32) -> Result<Option<String>> {
    let query = sqlx::query_scalar("SELECT text FROM policies WHERE site = ? AND version = ?");
    let query = query.bind(site.0).bind(version);
    Ok(query.fetch_optional(readers).await?)
}

pub async fn history(readers: &SqlitePool, site: SiteId) -> Result<Vec<PolicyVersion>> {
    let sql = "SELECT version, applied_unix_ms FROM policies WHERE site = ? ORDER BY version";
    let rows = sqlx::query_as(sql).bind(site.0).fetch_all(readers).await?;
    let version = |(number, applied_unix_ms)| PolicyVersion {
        number,
        applied_unix_ms,
    };
    Ok(rows.into_iter().map(version).collect())
}

pub async fn latest(readers: &SqlitePool) -> Result<Vec<(SiteId, u32)>> {
    let query = sqlx::query_as("SELECT site, max(version) FROM policies GROUP BY site");
    let rows = query.fetch_all(readers).await?.into_iter();
    Ok(rows.map(|(site, last)| (SiteId(site), last)).collect())
}

pub async fn remove_all(writer: &SqlitePool, site: SiteId) -> Result<()> {
    let query = sqlx::query("DELETE FROM policies WHERE site = ?");
    query.bind(site.0).execute(writer).await?;
    Ok(())
}
