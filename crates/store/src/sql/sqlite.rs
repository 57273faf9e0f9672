//! SQLite: creating, checking and migrating the file, and values in and out.

use std::fs;
use std::io::ErrorKind;
use std::path::Path;
use std::time::{Duration, Instant};

use sqlx::query::Query;
use sqlx::sqlite::{
    SqliteArguments, SqliteConnectOptions, SqlitePoolOptions, SqliteRow, SqliteSynchronous,
};
use sqlx::{Row, SqlStr, Sqlite, SqliteConnection, SqlitePool, Transaction, TypeInfo, ValueRef};

use super::{Value, migrations};
use crate::{Result, StoreError};

/// Set by the first migration.
const APPLICATION_ID: i32 = i32::from_be_bytes(*b"Kine");
const READERS: u32 = 4;
const STATEMENTS: usize = 512;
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
        // Or what was erased, or has expired, would stay in the file until its page is reused.
        .pragma("secure_delete", "ON")
        .statement_cache_capacity(STATEMENTS)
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

pub async fn open_to_read(path: &Path) -> Result<SqlitePool> {
    if !path.try_exists()? {
        return Err(StoreError::NoDatabase);
    }
    let options = SqliteConnectOptions::new().filename(path);
    let options = options.busy_timeout(PATIENCE).pragma("query_only", "ON");
    let readers = pool(1).connect_with(options).await.map_err(explain)?;
    let first_read = sqlx::query("SELECT count(*) FROM sqlite_schema").execute(&readers);
    first_read.await.map_err(explain)?;
    Ok(readers)
}

/// Only its owner may read the file, because it holds personal data.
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
    let migrator = migrations::migrator(|files| files.sqlite);
    migrator.run(&mut *transaction).await?;
    transaction.commit().await?;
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

/// Takes the write lock at once: SQLite does not wait for it in mid-transaction.
pub async fn begin(writer: &SqlitePool) -> sqlx::Result<Transaction<'static, Sqlite>> {
    writer.begin_with("BEGIN IMMEDIATE").await
}

pub fn query(text: SqlStr, values: Vec<Value>) -> Query<'static, Sqlite, SqliteArguments> {
    (values.into_iter()).fold(sqlx::query(text), |query, value| match value {
        Value::Integer(value) => query.bind(value),
        Value::Real(value) => query.bind(value),
        Value::Text(value) => query.bind(value),
        Value::Blob(value) => query.bind(value),
    })
}

/// A null has its column's declared type, if the column has one.
pub fn value(row: &SqliteRow, at: usize) -> sqlx::Result<Value> {
    Ok(match row.try_get_raw(at)?.type_info().name() {
        "REAL" => Value::Real(row.try_get_unchecked(at)?),
        "TEXT" => Value::Text(row.try_get_unchecked(at)?),
        "BLOB" => Value::Blob(row.try_get_unchecked(at)?),
        _ => Value::Integer(row.try_get_unchecked(at)?),
    })
}
