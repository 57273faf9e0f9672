//! Copies a whole database into an empty one, of either kind: for backups, restores and moves.

use std::collections::BTreeMap;

use futures_util::TryStreamExt;

use crate::sql::{Db, Tx, Value, insert_values, sql};
use crate::{DatabaseUrl, Result, Store, StoreError};

const ROWS_PER_WRITE: usize = 256;

/// Whether opening it would change its schema. This changes nothing.
pub async fn needs_upgrade(url: &DatabaseUrl) -> Result<bool> {
    let db = Db::open_to_read(url).await?;
    let lacks = db.lacks_migrations().await;
    db.close().await;
    lacks
}

impl Store {
    /// The copy is of one moment, keeps no writer waiting, and is made whole or not at all. It is
    /// sealed with the same key. Returns how many rows it has.
    pub async fn copy_to(&self, url: &DatabaseUrl) -> Result<u64> {
        let target = Db::open(url).await?;
        let copied = copy(&self.db, &target).await;
        target.close().await;
        copied
    }
}

async fn copy(source: &Db, target: &Db) -> Result<u64> {
    let (tables, present) = (tables(source).await?, tables(target).await?);
    let mut to = target.begin().await?;
    to.lock("vault").await?;
    for table in present.keys() {
        let any = sql(format!("SELECT 1 FROM \"{table}\" LIMIT 1"));
        if any.optional(&mut to).await?.is_some() {
            return Err(StoreError::NotEmpty);
        }
        // Left by a migration for the program to empty and drop.
        if !tables.contains_key(table) {
            sql(format!("DROP TABLE \"{table}\"")).run(&mut to).await?;
        }
    }
    let mut from = source.snapshot().await?;
    let mut rows = 0;
    for (table, columns) in tables.iter().filter(|(it, _)| present.contains_key(*it)) {
        rows += copy_table(&mut from, &mut to, table, columns).await?;
    }
    let last_ids = from.last_ids().await?;
    for table in to.numbered_tables().await? {
        let last = last_ids.get(&table).copied().unwrap_or(0);
        to.continue_ids(&table, last).await?;
    }
    to.commit().await?;
    if let Db::Postgres(_) = target {
        sql("ANALYZE").run(target).await?;
    }
    Ok(rows)
}

async fn tables(db: &Db) -> Result<BTreeMap<String, Vec<String>>> {
    let mut tables = BTreeMap::<_, Vec<_>>::new();
    for (table, column) in db.columns().await? {
        tables.entry(table).or_default().push(column);
    }
    Ok(tables)
}

async fn copy_table(from: &mut Tx, to: &mut Tx, table: &str, columns: &[String]) -> Result<u64> {
    let list = format!("\"{}\"", columns.join("\", \""));
    let into = format!("INSERT INTO \"{table}\" ({list})");
    let select = sql(format!("SELECT {list} FROM \"{table}\""));
    let mut pages = select.stream(from).try_chunks(ROWS_PER_WRITE);
    let mut count = 0;
    while let Some(rows) = pages.try_next().await.map_err(|stopped| stopped.1)? {
        let mut values = Vec::<Value>::new();
        for row in &rows {
            values.extend(row.values()?);
        }
        insert_values(to, &into, values, columns.len(), "").await?;
        count += rows.len() as u64;
    }
    Ok(count)
}
