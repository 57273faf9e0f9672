//! The `outcomes` table.

use kinesic_wire::SiteId;
use sqlx::sqlite::SqliteRow;
use sqlx::{Row, SqlitePool};

use super::{ROWS_PER_DELETE, begin, signed};
use crate::{Named, Outcome, Result, StoreError};

pub async fn report(
    writer: &SqlitePool,
    site: SiteId,
    id: &str,
    outcome: Outcome,
) -> Result<Option<Outcome>> {
    let sql = "INSERT INTO outcomes (step_up, label, time_unix_ms, site, assessment)
               SELECT ?, ?, ?, site, id FROM assessments WHERE site = ? AND id = ?
               ON CONFLICT DO UPDATE SET
                   step_up = coalesce(excluded.step_up, step_up),
                   label = coalesce(excluded.label, label),
                   time_unix_ms = excluded.time_unix_ms
               RETURNING *";
    let mut transaction = begin(writer).await?;
    let row = sqlx::query(sql)
        .bind(outcome.step_up.map(Named::name))
        .bind(outcome.label.map(Named::name))
        .bind(signed(outcome.time_unix_ms))
        .bind(site.0)
        .bind(id)
        .fetch_optional(&mut *transaction)
        .await?;
    transaction.commit().await?;
    row.as_ref().map(read).transpose()
}

pub async fn find(readers: &SqlitePool, site: SiteId, id: &str) -> Result<Option<Outcome>> {
    let query = sqlx::query("SELECT * FROM outcomes WHERE site = ? AND assessment = ?");
    let row = query.bind(site.0).bind(id).fetch_optional(readers).await?;
    row.as_ref().map(read).transpose()
}

pub async fn remove_all(writer: &SqlitePool, site: SiteId) -> Result<()> {
    let sql = "DELETE FROM outcomes WHERE site = ?1 AND assessment IN
               (SELECT assessment FROM outcomes WHERE site = ?1 LIMIT ?2)";
    let delete = || sqlx::query(sql).bind(site.0).bind(ROWS_PER_DELETE);
    while delete().execute(writer).await?.rows_affected() > 0 {}
    Ok(())
}

fn read(row: &SqliteRow) -> Result<Outcome> {
    Ok(Outcome {
        step_up: named(row, "step_up")?,
        label: named(row, "label")?,
        time_unix_ms: row.try_get("time_unix_ms")?,
    })
}

fn named<T: Named>(row: &SqliteRow, column: &'static str) -> Result<Option<T>> {
    let name: Option<&str> = row.try_get(column)?;
    (name.map(|name| T::named(name).ok_or(StoreError::Damaged(column)))).transpose()
}
