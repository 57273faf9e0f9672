//! The `sites` table.

use kinesic_detect::Decision;
use kinesic_wire::SiteId;
use sqlx::sqlite::{SqliteQueryResult, SqliteRow};
use sqlx::{Row, SqlitePool};

use super::{begin, fixed_bytes, signed};
use crate::{NewSite, Result, SecretHash, Site, StoreError};

pub async fn add(writer: &SqlitePool, site: NewSite) -> Result<Site> {
    let sql = "INSERT INTO sites
               (name, sitekey, secret_hash, origins, always_decision, created_unix_ms)
               VALUES (?, ?, ?, ?, ?, ?) ON CONFLICT (name) DO NOTHING RETURNING *";
    let mut transaction = begin(writer).await?;
    let row = sqlx::query(sql)
        .bind(&site.name)
        .bind(&site.sitekey)
        .bind(site.secret_hash.as_slice())
        .bind(site.origins.join(" "))
        .bind(site.always.map(Decision::name))
        .bind(signed(site.created_unix_ms))
        .fetch_optional(&mut *transaction)
        .await?;
    transaction.commit().await?;
    read(&row.ok_or(StoreError::NameTaken(site.name))?)
}

pub async fn all(readers: &SqlitePool) -> Result<Vec<Site>> {
    let query = sqlx::query("SELECT * FROM sites ORDER BY id");
    query.fetch_all(readers).await?.iter().map(read).collect()
}

pub async fn set_secret(writer: &SqlitePool, site: SiteId, hash: SecretHash) -> Result<()> {
    let query = sqlx::query("UPDATE sites SET secret_hash = ? WHERE id = ?");
    let query = query.bind(hash.as_slice()).bind(site.0);
    found(&query.execute(writer).await?)
}

pub async fn remove(writer: &SqlitePool, site: SiteId) -> Result<()> {
    let query = sqlx::query("DELETE FROM sites WHERE id = ?");
    found(&query.bind(site.0).execute(writer).await?)
}

fn found(result: &SqliteQueryResult) -> Result<()> {
    match result.rows_affected() {
        0 => Err(StoreError::NoSuchSite),
        _ => Ok(()),
    }
}

fn read(row: &SqliteRow) -> Result<Site> {
    let origins: &str = row.try_get("origins")?;
    let always: Option<&str> = row.try_get("always_decision")?;
    let decision = |name| Decision::named(name).ok_or(StoreError::Damaged("always_decision"));
    Ok(Site {
        id: SiteId(row.try_get("id")?),
        name: row.try_get("name")?,
        sitekey: row.try_get("sitekey")?,
        secret_hash: fixed_bytes(row, "secret_hash")?,
        origins: origins.split_whitespace().map(String::from).collect(),
        always: always.map(decision).transpose()?,
        created_unix_ms: row.try_get("created_unix_ms")?,
    })
}
