use std::fs::{self, File};
use std::io::Read;
use std::path::Path;
use std::time::Duration;

use kinesic_store::{DatabaseUrl, SavedVisit, StoreError};
use kinesic_wire::SiteId;
use sqlx::sqlite::SqliteConnectOptions;
use sqlx::{Connection, SqliteConnection};
use tempfile::TempDir;

async fn open(path: &Path) -> Result<(), StoreError> {
    let store = kinesic_store::open(&DatabaseUrl::Sqlite(path.into())).await?;
    store.check().await?;
    store.close().await;
    Ok(())
}

async fn execute(path: &Path, sql: &'static str) {
    let options = SqliteConnectOptions::new()
        .filename(path)
        .create_if_missing(true);
    let mut connection = SqliteConnection::connect_with(&options).await.unwrap();
    sqlx::query(sql).execute(&mut connection).await.unwrap();
    connection.close().await.unwrap();
}

#[tokio::test]
async fn several_commands_can_create_one_database_at_once() {
    let folder = TempDir::new().unwrap();
    let path = folder.path().join("new folder/100% é.db");
    tokio::try_join!(open(&path), open(&path), open(&path), open(&path)).unwrap();
    assert!(path.is_file());
}

#[cfg(unix)]
#[tokio::test]
async fn only_its_owner_can_read_a_new_database() {
    use std::os::unix::fs::PermissionsExt;

    let folder = TempDir::new().unwrap();
    let path = folder.path().join("kinesic.db");
    open(&path).await.unwrap();
    assert_eq!(path.metadata().unwrap().permissions().mode() & 0o077, 0);
}

#[tokio::test]
async fn a_file_that_is_no_database_is_refused_untouched() {
    let folder = TempDir::new().unwrap();
    let path = folder.path().join("notes.txt");
    for text in ["x".into(), "short\n".into(), "a long line\n".repeat(500)] {
        fs::write(&path, &text).unwrap();
        assert!(matches!(open(&path).await, Err(StoreError::NotADatabase)));
        assert_eq!(fs::read_to_string(&path).unwrap(), text);
    }
}

#[tokio::test]
async fn another_programs_database_is_refused_untouched() {
    let folder = TempDir::new().unwrap();
    let path = folder.path().join("shop.db");
    execute(&path, "CREATE TABLE orders (id INTEGER)").await;
    let before = fs::read(&path).unwrap();
    assert!(matches!(open(&path).await, Err(StoreError::Foreign)));
    assert_eq!(fs::read(&path).unwrap(), before);
}

#[tokio::test]
async fn a_database_from_a_newer_version_is_refused() {
    let folder = TempDir::new().unwrap();
    let path = folder.path().join("kinesic.db");
    open(&path).await.unwrap();
    let sql =
        "INSERT INTO _sqlx_migrations (version, description, success, checksum, execution_time)
               VALUES (9999, 'later', 1, x'00', 0)";
    execute(&path, sql).await;
    assert!(matches!(open(&path).await, Err(StoreError::Newer(9999))));
}

#[tokio::test]
async fn a_tended_log_starts_afresh_under_steady_writes_and_a_crash_loses_none() {
    let (folder, crashed) = (TempDir::new().unwrap(), TempDir::new().unwrap());
    let url = |folder: &TempDir| DatabaseUrl::Sqlite(folder.path().join("db"));
    let store = kinesic_store::open(&url(&folder)).await.unwrap();
    let tending = tokio::spawn(store.clone().tend());
    let restarts = || {
        let (mut log, mut header) = (File::open(folder.path().join("db-wal")).unwrap(), [0; 16]);
        log.read_exact(&mut header).unwrap();
        u128::from_be_bytes(header) as u32
    };
    let mut saved = Vec::new();
    while saved.is_empty() || restarts() < 2 {
        // Short of where SQLite would step in by itself.
        assert!(saved.len() < 1500, "the log only grows");
        saved.push(SavedVisit {
            key: crate::support::visit(SiteId(saved.len() as u32), 0),
            seen_unix_ms: saved.len() as u64,
            log: vec![saved.len() as u8; 32_000],
        });
        let latest = &saved[saved.len() - 1..];
        store.save_visits(latest, &[]).await.unwrap();
        tokio::time::sleep(Duration::from_millis(1)).await;
    }
    tending.abort();
    for name in ["db", "db-wal", "db.key"] {
        fs::copy(folder.path().join(name), crashed.path().join(name)).unwrap();
    }
    let after = kinesic_store::open(&url(&crashed)).await.unwrap();
    assert!(after.saved_visits().await.unwrap() == saved);
}
