//! Creates, checks and migrates the database file.

use std::fs;
use std::io::ErrorKind;
use std::path::Path;
use std::sync::Arc;
use std::time::{Duration, Instant};

use sqlx::migrate::{MigrateError, Migration, MigrationType, Migrator};
use sqlx::sqlite::{SqliteConnectOptions, SqlitePoolOptions, SqliteSynchronous};
use sqlx::{SqlSafeStr, SqliteConnection, SqlitePool};

use super::begin;
use crate::{Result, StoreError};

/// Append only: a released migration never changes.
const MIGRATIONS: &[(&str, &str)] = &[
    (
        "start",
        include_str!("../../migrations/sqlite/0001_start.sql"),
    ),
    (
        "policy",
        include_str!("../../migrations/sqlite/0002_policy.sql"),
    ),
    (
        "sightings",
        include_str!("../../migrations/sqlite/0003_sightings.sql"),
    ),
    (
        "retries and test sites",
        include_str!("../../migrations/sqlite/0004_retries_and_test_sites.sql"),
    ),
];

/// Set by the first migration.
const APPLICATION_ID: i32 = i32::from_be_bytes(*b"Kine");
const READERS: u32 = 4;
const PATIENCE: Duration = Duration::from_secs(10);
const SQLITE_BUSY: &str = "5";
const SQLITE_NOTADB: &str = "26";

/// The writer and the readers.
pub async fn open(path: &Path) -> Result<(SqlitePool, SqlitePool)> {
    create(path)?;
    // SQLite takes a file of one byte for an empty database, and would overwrite it.
    if fs::metadata(path)?.len() == 1 {
        return Err(StoreError::NotADatabase);
    }
    let options = SqliteConnectOptions::new()
        .filename(path)
        .synchronous(SqliteSynchronous::Full)
        .busy_timeout(PATIENCE);
    let writer = pool(1).connect_with(options.clone()).await;
    let writer = writer.map_err(explain)?;
    if let Err(error) = prepare(&writer).await {
        writer.close().await;
        return Err(error);
    }
    let readers = pool(READERS).connect_lazy_with(options.pragma("query_only", "ON"));
    Ok((writer, readers))
}

/// Only its owner may read the file, because it holds the key that seals tickets.
fn create(path: &Path) -> std::io::Result<()> {
    if path.is_dir() {
        return Err(ErrorKind::IsADirectory.into());
    }
    if let Some(folder) = path.parent() {
        fs::create_dir_all(folder)?;
    }
    let mut options = fs::OpenOptions::new();
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
    match options.write(true).create_new(true).open(path) {
        Err(error) if error.kind() != ErrorKind::AlreadyExists => Err(error),
        _ => Ok(()),
    }
}

fn pool(connections: u32) -> SqlitePoolOptions {
    SqlitePoolOptions::new()
        .max_connections(connections)
        .acquire_timeout(PATIENCE)
        .test_before_acquire(false)
        .idle_timeout(None)
        .max_lifetime(None)
}

async fn prepare(writer: &SqlitePool) -> Result<()> {
    // sqlx takes no lock for SQLite migrations, and two commands may meet on a new file.
    let mut transaction = begin(writer).await.map_err(explain)?;
    refuse_foreign(&mut transaction).await?;
    match migrator().run(&mut *transaction).await {
        Ok(()) => transaction.commit().await?,
        Err(MigrateError::VersionMissing(version)) => return Err(StoreError::Newer(version)),
        Err(error) => return Err(StoreError::Backend(Arc::new(error))),
    }
    use_write_ahead_log(writer).await
}

async fn refuse_foreign(connection: &mut SqliteConnection) -> Result<()> {
    let sql = "SELECT application_id, (SELECT count(*) FROM sqlite_schema)
               FROM pragma_application_id";
    match sqlx::query_as::<_, (i32, i64)>(sql)
        .fetch_one(connection)
        .await?
    {
        (APPLICATION_ID, _) | (0, 0) => Ok(()),
        _ => Err(StoreError::Foreign),
    }
}

fn migrator() -> Migrator {
    let migrations = (1..).zip(MIGRATIONS).map(|(version, &(name, sql))| {
        let kind = MigrationType::Simple;
        Migration::new(version, name.into(), kind, sql.into_sql_str(), false)
    });
    Migrator::with_migrations(migrations.collect())
}

/// The switch needs the file to itself, and SQLite does not wait for that.
async fn use_write_ahead_log(writer: &SqlitePool) -> Result<()> {
    let started = Instant::now();
    loop {
        match sqlx::query("PRAGMA journal_mode = WAL")
            .execute(writer)
            .await
        {
            Ok(_) => return Ok(()),
            Err(error) if has_code(&error, SQLITE_BUSY) && started.elapsed() < PATIENCE => {
                tokio::time::sleep(Duration::from_millis(10)).await;
            }
            Err(error) => return Err(error.into()),
        }
    }
}

fn explain(error: sqlx::Error) -> StoreError {
    if has_code(&error, SQLITE_NOTADB) {
        return StoreError::NotADatabase;
    }
    error.into()
}

fn has_code(error: &sqlx::Error, code: &str) -> bool {
    (error.as_database_error()).is_some_and(|error| error.code().as_deref() == Some(code))
}
