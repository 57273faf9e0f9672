use std::fs;
use std::path::Path;

use kinesic_store::{
    Alert, AlertCause, Assessment, Audit, DatabaseUrl, KeyError, KeySource, Label, StoreError,
};
use kinesic_wire::SiteId;
use sqlx::migrate::Migrator;
use sqlx::sqlite::SqliteConnectOptions;
use sqlx::{Connection, SqliteConnection};
use tempfile::TempDir;

use crate::support::{Database, add_site, numbered, record};

const POLICY: &str = "format = 1\n[deny]\nemails = ['al@canary.example']\nips = ['192.0.2.9']";

async fn refusal(database: &Database, key: &KeySource) -> StoreError {
    kinesic_store::open_with(&database.url, key)
        .await
        .err()
        .unwrap()
}

/// Of all the files of a SQLite database.
fn holds_in_clear(folder: &Path, text: &str) -> bool {
    let read = |file: std::io::Result<fs::DirEntry>| fs::read(file.unwrap().path()).unwrap();
    let mut files = fs::read_dir(folder).unwrap().map(read);
    files.any(|bytes| String::from_utf8_lossy(&bytes).contains(text))
}

fn sqlite() -> Database {
    let folder = TempDir::new().unwrap();
    let url = DatabaseUrl::Sqlite(folder.path().join("kinesic.db"));
    let key = KeySource::Usual;
    Database { url, key, folder }
}

#[tokio::test]
async fn a_lost_or_wrong_key_is_refused_and_no_new_one_is_made() {
    let database = Database::new();
    database.open().await.close().await;
    let file = database.folder.path().join("key");
    let text = fs::read_to_string(&file).unwrap();
    fs::remove_file(&file).unwrap();
    let lost = refusal(&database, &database.key).await;
    assert!(matches!(lost, StoreError::Key(KeyError::Lost(_))) && !file.exists());

    let other = KeySource::Given("ab".repeat(32).parse().unwrap());
    let wrong = refusal(&database, &other).await;
    assert!(matches!(wrong, StoreError::Key(KeyError::Wrong(_))));
    for damaged in ["", &text[..40], "not a key"] {
        fs::write(&file, damaged).unwrap();
        let refused = refusal(&database, &database.key).await.to_string();
        assert!(refused.contains("64 hexadecimal digits"), "{refused}");
    }

    let saved = format!("\u{feff}{}\r\n", text.trim().to_uppercase());
    let utf16 = Vec::from_iter(saved.encode_utf16().flat_map(u16::to_le_bytes));
    for bytes in [saved.into_bytes(), utf16] {
        fs::write(&file, bytes).unwrap();
        database.assert_whole().await;
    }
}

#[tokio::test]
async fn a_database_that_has_lost_its_vault_is_not_given_a_new_one() {
    let database = Database::new();
    database.open().await.close().await;
    database.execute("DELETE FROM vault").await;
    let refused = refusal(&database, &database.key).await;
    assert!(matches!(refused, StoreError::Damaged("vault")));
    let audit = Audit::open(&database.url, Some(&database.key)).await;
    assert!(matches!(audit, Err(StoreError::NoLedger)));
}

#[tokio::test]
async fn the_files_hold_no_email_address_account_or_secret() {
    let database = sqlite();
    let store = database.open().await;
    let site = add_site(&store, "shop").await;
    record(&store, numbered(site, 1)).await;
    store.add_policy(site, POLICY, 1).await.unwrap();
    store
        .hash_secret(*b"canary: the key of the counters.")
        .await
        .unwrap();
    store
        .ticket_keys(*b"canary: the key for all tickets.")
        .await
        .unwrap();
    let holds = |text| holds_in_clear(database.folder.path(), text);
    assert!(holds("action1"));
    assert!(!holds("canary") && !holds("192.0.2."));
}

#[tokio::test]
async fn a_waiting_alert_hides_its_account_and_is_erased_with_it() {
    let database = sqlite();
    let store = database.open().await;
    let site = add_site(&store, "shop").await;
    let listen = "INSERT INTO destinations
                  VALUES ('d', 1, 'webhook', x'', x'', 'account.state_changed', 0, 0, 0, NULL)";
    database.execute(listen).await;
    let account = "jo@canary.example";
    let alert = Alert {
        site,
        time_unix_ms: 1,
        cause: AlertCause::AccountState {
            account: account.into(),
            from: "trusted".into(),
            to: "suspended".into(),
            reasons: Vec::new(),
        },
    };
    store.raise_alert(&alert).await.unwrap();
    assert!(!holds_in_clear(database.folder.path(), "canary"));
    assert!(store.erase_account(site, account).await.unwrap());
    assert!(!store.erase_account(site, account).await.unwrap());
}

/// A database of migrations 1 to 4, with a deleted row in its free space.
async fn before_the_vault(path: &Path, assessments: &[Assessment]) {
    let options = SqliteConnectOptions::new()
        .filename(path)
        .create_if_missing(true);
    let mut old = SqliteConnection::connect_with(&options).await.unwrap();
    let all = Migrator::new(Path::new("migrations/sqlite")).await.unwrap();
    let first = Migrator::with_migrations(all.iter().take(4).cloned().collect());
    first.run(&mut old).await.unwrap();
    let mut tx = old.begin().await.unwrap();
    for it in assessments {
        sqlx::query("INSERT INTO assessments VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)")
            .bind(it.site.0)
            .bind(&it.id)
            .bind(it.time_unix_ms as i64)
            .bind(&it.action)
            .bind(&it.ip)
            .bind(&it.email)
            .bind(&it.account)
            .bind(&it.model)
            .bind(&it.reply)
            .bind(&it.records)
            .bind(it.retry_key.map(Vec::from))
            .execute(&mut *tx)
            .await
            .unwrap();
    }
    let rest = "INSERT INTO sites VALUES (1, 'shop', 'k', zeroblob(32), '', 1, NULL);
        INSERT INTO policies VALUES (1, 1, 7, ?);
        INSERT INTO outcomes VALUES (1, 'a9', NULL, 'fraud', 8);
        INSERT INTO hash_secret VALUES (1, CAST('canary: the key of the counters.' AS BLOB));
        INSERT INTO policies VALUES (2, 1, 7, replace(hex(zeroblob(400000)), '00', 'canary'));
        DELETE FROM policies WHERE site = 2";
    sqlx::query(rest)
        .bind(POLICY)
        .execute(&mut *tx)
        .await
        .unwrap();
    tx.commit().await.unwrap();
    old.close().await.unwrap();
}

#[tokio::test]
async fn a_database_from_before_the_vault_opens_whole_and_is_sealed_and_covered() {
    let (database, site) = (sqlite(), SiteId(1));
    let mut assessments = Vec::from_iter((0..=255).map(|number| numbered(site, number)));
    assessments.push(Assessment {
        id: "bare".into(),
        ip: None,
        email: None,
        account: None,
        retry_key: None,
        ..numbered(site, 0)
    });
    before_the_vault(&database.folder.path().join("kinesic.db"), &assessments).await;
    let holds = |text| holds_in_clear(database.folder.path(), text);
    assert!(holds("canary") && holds("192.0.2."));
    let audit = Audit::open(&database.url, Some(&database.key)).await;
    assert!(matches!(audit, Err(StoreError::NoLedger)));

    let store = database.open().await;
    for it in &assessments {
        assert_eq!(
            store.assessment(site, &it.id).await.unwrap().as_ref(),
            Some(it)
        );
    }
    let outcome = store.outcome(site, "a9").await.unwrap().unwrap();
    assert_eq!(outcome.label, Some(Label::Fraud));
    assert_eq!(store.policy(site, 1).await.unwrap().unwrap(), POLICY);
    assert!(
        store
            .hash_secret([0; 32])
            .await
            .unwrap()
            .starts_with(b"canary")
    );
    assert!(!holds("canary") && !holds("192.0.2."));
    assert_eq!(database.assert_whole().await, 257);

    let filter =
        "DELETE FROM assessments WHERE decision = 'block' AND risk = 99 AND reasons = 'code199'";
    database.execute(filter).await;
    assert!(format!("{:?}", database.verify(None).await).contains("a199"));
}
