//! SQLite: creating, checking and migrating the file.
//!
//! sqlx migrates it, as it does PostgreSQL. rusqlite runs every other statement, because sqlx sends
//! each statement and each row between threads, which costs more than most of them do.

mod pool;
mod statement;
#[cfg(test)]
mod tests;
mod wal_checkpoint;

use std::fs;
use std::io::ErrorKind;
use std::path::Path;
use std::time::{Duration, Instant};

use rusqlite::ErrorCode;
use sqlx::sqlite::{SqliteConnectOptions, SqliteSynchronous};
use sqlx::{Connection, SqliteConnection};

use super::migrations;
use crate::{Result, StoreError};
pub use pool::{Lease, Pool, elsewhere};
pub use statement::{Row, Statement};

/// Set by the first migration.
const APPLICATION_ID: i32 = i32::from_be_bytes(*b"Kine");
const READERS: u32 = 4;
const PATIENCE: Duration = Duration::from_secs(10);

/// Without `secure_delete`, what was erased or has expired would stay until its page is reused.
const WRITING: &str =
    "PRAGMA synchronous = FULL; PRAGMA secure_delete = ON; PRAGMA foreign_keys = ON";
/// A reader may also copy the log into the database.
const READING: &str = "PRAGMA synchronous = FULL; PRAGMA query_only = ON";

/// Takes the write lock at once: SQLite does not wait for it in mid-transaction.
pub const BEGIN_WRITING: &str = "BEGIN IMMEDIATE";

/// The writer and the readers.
pub async fn open(path: &Path) -> Result<(Pool, Pool)> {
    create(path)?;
    // SQLite takes a file of one byte for an empty database, and would overwrite it.
    if fs::metadata(path)?.len() == 1 {
        return Err(StoreError::NotADatabase);
    }
    let options = SqliteConnectOptions::new()
        .filename(path)
        .synchronous(SqliteSynchronous::Full)
        .pragma("secure_delete", "ON")
        .busy_timeout(PATIENCE);
    let mut connection = SqliteConnection::connect_with(&options).await?;
    let writer = Pool::new(path, 1, WRITING);
    let prepared = async {
        migrate(&mut connection).await?;
        use_write_ahead_log(&writer).await
    };
    let prepared = prepared.await;
    connection.close().await?;
    prepared.map(|()| (writer, Pool::new(path, READERS, READING)))
}

pub async fn open_to_read(path: &Path) -> Result<Pool> {
    if !path.try_exists()? {
        return Err(StoreError::NoDatabase);
    }
    let readers = Pool::new(path, 1, READING);
    (readers.script("SELECT count(*) FROM sqlite_schema")).await?;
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

async fn migrate(connection: &mut SqliteConnection) -> Result<()> {
    // sqlx takes no lock for SQLite migrations, and two commands may meet on a new file.
    let mut transaction = connection.begin_with(BEGIN_WRITING).await?;
    refuse_foreign(&mut transaction).await?;
    let migrator = migrations::migrator(|files| files.sqlite);
    migrator.run(&mut *transaction).await?;
    Ok(transaction.commit().await?)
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
async fn use_write_ahead_log(writer: &Pool) -> Result<()> {
    let started = Instant::now();
    let switch = move |connection: &rusqlite::Connection| {
        loop {
            match connection.execute_batch("PRAGMA journal_mode = WAL") {
                Err(error)
                    if error.sqlite_error_code() == Some(ErrorCode::DatabaseBusy)
                        && started.elapsed() < PATIENCE =>
                {
                    std::thread::sleep(Duration::from_millis(10));
                }
                switched => return Ok(switched?),
            }
        }
    };
    writer.lease().await?.call(switch).await
}
