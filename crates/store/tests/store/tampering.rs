//! What someone who has the database, but not its key, might do to it.

use kinesic_store::retention::IPS;
use kinesic_store::{Audit, Entry, Fault, Finding, Label, Personal, StoreError, Written};
use sha2::{Digest, Sha256};

use crate::support::{Database, add_site, label, numbered, record};

const TABLES: [&str; 4] = ["ledger", "ledger_head", "assessments", "outcomes"];
/// The entries of `a3`, of `a4`, and the last.
const THIRD: u64 = 6;
const FOURTH: u64 = 7;
const LAST: u64 = 11;

/// Entries: the start, two sites, `a1` to `a4`, two outcomes of `a2`, the expiry of the address of
/// `a1`, and a checkpoint.
async fn history() -> Database {
    let database = Database::new();
    let store = database.open().await;
    let (shop, blog) = (
        add_site(&store, "shop").await,
        add_site(&store, "blog").await,
    );
    for (site, number) in [(shop, 1), (shop, 2), (shop, 3), (blog, 4)] {
        record(&store, numbered(site, number)).await;
    }
    label(&store, shop, "a2", Label::Fraud).await;
    label(&store, shop, "a2", Label::Legitimate).await;
    store.expire(&IPS, 2).await.unwrap();
    store.close().await;
    let keep = TABLES.map(|it| format!("CREATE TABLE kept_{it} AS SELECT * FROM {it};"));
    database.execute(&keep.concat()).await;
    assert_eq!(database.assert_whole().await, 4);
    database
}

async fn restore(database: &Database) {
    let put =
        TABLES.map(|it| format!("DELETE FROM {it}; INSERT INTO {it} SELECT * FROM kept_{it};"));
    database.execute(&put.concat()).await;
}

fn fault(finding: Finding) -> Fault {
    match finding {
        Finding::Broken(fault) => fault,
        Finding::Whole(_) => panic!("it passed for whole"),
    }
}

async fn assert_found(database: &Database, tampering: &str, entry: u64, cause: &str) {
    database.execute(tampering).await;
    let finding = database.verify(None).await;
    assert!(
        matches!(&finding, Finding::Broken(it) if it.entry == entry && it.cause.contains(cause)),
        "{tampering}: {finding:?}"
    );
    restore(database).await;
}

async fn columns(database: &Database, wanted: &str) -> Vec<String> {
    let all = database.open().await.columns().await.unwrap().into_iter();
    let names = Vec::from_iter(all.filter(|(table, _)| table == wanted).map(|it| it.1));
    assert!(names.len() > 5);
    names
}

#[tokio::test]
async fn an_edit_to_any_column_of_an_assessment_names_its_entry() {
    let database = history().await;
    for column in columns(&database, "assessments").await {
        let value = match column.as_str() {
            "entry" => "99".into(),
            _ => format!("(SELECT {column} FROM assessments WHERE id = 'a4')"),
        };
        let edit = format!("UPDATE assessments SET {column} = {value} WHERE id = 'a3'");
        assert_found(&database, &edit, THIRD, "\"a3\"").await;
    }
    database.assert_whole().await;
}

#[tokio::test]
async fn an_edit_to_any_column_of_an_entry_names_it() {
    let database = history().await;
    for column in columns(&database, "ledger").await {
        let value = match column.as_str() {
            "number" => "99".into(),
            "kind" => "'note'".into(),
            _ => format!("(SELECT {column} FROM ledger WHERE number = {FOURTH})"),
        };
        let edit = format!("UPDATE ledger SET {column} = {value} WHERE number = {THIRD}");
        assert_found(&database, &edit, THIRD, "").await;
    }
}

#[tokio::test]
async fn any_entry_that_is_removed_or_moved_is_named() {
    let database = history().await;
    for number in 1..=LAST {
        let removal = format!("DELETE FROM ledger WHERE number = {number}");
        assert_found(&database, &removal, number, "missing").await;
    }
    let swap = "UPDATE ledger SET number = number + 100 WHERE number IN (6, 7);
                UPDATE ledger SET number = 113 - number WHERE number > 100";
    assert_found(&database, swap, THIRD, "another's place").await;
    assert_found(&database, "DELETE FROM ledger", 1, "missing").await;
}

#[tokio::test]
async fn an_entry_or_an_assessment_that_is_put_in_is_found() {
    let database = history().await;
    for (number, named) in [(0, 0), (LAST + 1, LAST + 1)] {
        let insert = format!(
            "INSERT INTO ledger SELECT {number}, time_unix_ms, kind, site, subject, detail, digests,
             hash, tag FROM ledger WHERE number = 2"
        );
        assert_found(&database, &insert, named, "").await;
    }
    for (entry, named) in [(2, 2), (-1, LAST + 1), (99, LAST + 1)] {
        let insert = format!(
            "INSERT INTO assessments (entry, site, id, time_unix_ms, reasons, model, salt, reply)
             SELECT {entry}, site, 'new', 1, '', '', salt, reply FROM assessments WHERE id = 'a1'"
        );
        assert_found(&database, &insert, named, "assessment").await;
    }
}

#[tokio::test]
async fn what_is_deleted_or_blanked_before_its_time_is_found() {
    let database = history().await;
    for (change, cause) in [
        ("DELETE FROM assessments", "is missing"),
        ("UPDATE assessments SET ip = NULL", "IP address"),
        ("UPDATE assessments SET records = NULL", "records"),
        ("UPDATE assessments SET email = NULL", "changed"),
        ("UPDATE assessments SET risk = -1", "changed"),
    ] {
        assert_found(
            &database,
            &format!("{change} WHERE id = 'a3'"),
            THIRD,
            cause,
        )
        .await;
    }
    let both = "UPDATE ledger SET detail = '{}' WHERE number = 9; UPDATE assessments SET risk = 77";
    assert_found(&database, both, 4, "\"a1\"").await;
}

#[tokio::test]
async fn an_outcome_that_is_changed_removed_or_made_up_is_found() {
    let database = history().await;
    for (change, entry) in [
        ("UPDATE outcomes SET label = 'fraud'", 5),
        ("UPDATE outcomes SET step_up = 'nonsense'", 5),
        ("UPDATE outcomes SET time_unix_ms = 1", 5),
        ("DELETE FROM outcomes", 5),
        (
            "INSERT INTO outcomes VALUES (1, 'a3', NULL, 'fraud', 1)",
            THIRD,
        ),
        (
            "INSERT INTO outcomes VALUES (1, 'none', NULL, 'fraud', 1)",
            LAST + 1,
        ),
    ] {
        assert_found(&database, change, entry, "outcome").await;
    }
}

#[tokio::test]
async fn an_erased_assessment_that_is_put_back_is_found() {
    let database = history().await;
    let store = database.open().await;
    let shop = store.sites().await.unwrap()[0].id;
    let erased = store.erase_assessments(shop, (Personal::Account, "canary 3"));
    assert_eq!(erased.await.unwrap(), 1);
    let back = "INSERT INTO assessments SELECT * FROM kept_assessments WHERE id = 'a3'";
    assert_found(&database, back, THIRD, "put back").await;
}

/// As docs/audit.md gives it.
fn hash(previous: &[u8], entry: &Written) -> [u8; 32] {
    let (number, time) = (entry.number.to_le_bytes(), entry.time_unix_ms.to_le_bytes());
    let site = entry.site.map(|site| u64::from(site.0).to_le_bytes());
    let fields: [Option<&[u8]>; _] = [
        Some(b"kinesic entry 1"),
        Some(previous),
        Some(&number),
        Some(&time),
        Some(entry.kind.as_bytes()),
        site.as_ref().map(|site| &site[..]),
        entry.subject.as_ref().map(String::as_bytes),
        Some(entry.detail.as_bytes()),
        Some(&entry.digests),
    ];
    let mut hash = Sha256::new();
    for field in fields {
        hash.update(field.map_or(u64::MAX, |it| it.len() as u64).to_le_bytes());
        hash.update(field.unwrap_or_default());
    }
    hash.finalize().into()
}

/// Edits the entry of `a3` and makes every hash fit.
async fn rewrite(database: &Database) {
    let (mut previous, mut script) = ([0; 32], String::new());
    for mut entry in database.audit().await.entries_after(0).await.unwrap() {
        if entry.number == THIRD {
            entry.detail = r#"{"decision":"allow","risk":0}"#.into();
        }
        previous = hash(&previous, &entry);
        let hex = hex::encode(previous);
        let blob = match database.url {
            kinesic_store::DatabaseUrl::Sqlite(_) => format!("x'{hex}'"),
            _ => format!("'\\x{hex}'"),
        };
        script += &format!(
            "UPDATE ledger SET detail = '{}', hash = {blob} WHERE number = {};
             UPDATE ledger_head SET hash = {blob};",
            entry.detail, entry.number
        );
    }
    database.execute(&script).await;
}

#[tokio::test]
async fn a_chain_that_is_rewritten_without_the_key_is_found_and_never_signed() {
    let database = history().await;
    rewrite(&database).await;
    let found = fault(database.verify(None).await);
    assert_eq!(found.entry, THIRD);
    assert!(
        found.cause.contains("without the database's key"),
        "{found}"
    );
    assert!(database.audit().await.checkpoint().await.is_err());
}

#[tokio::test]
async fn a_checkpoint_lets_an_auditor_verify_without_the_key() {
    let database = history().await;
    let exported = database.audit().await.checkpoint().await.unwrap();
    let audit = Audit::open(&database.url, None).await.unwrap();
    let verify = async || audit.verify(Some(&exported)).await.unwrap();
    assert!(matches!(verify().await, Finding::Whole(_)));
    assert!(matches!(
        audit.verify(None).await,
        Err(StoreError::NothingToTrust)
    ));

    rewrite(&database).await;
    assert_eq!(fault(verify().await).entry, LAST);
    restore(&database).await;

    let store = database.open().await;
    store.append_to_ledger(Entry::new("note")).await.unwrap();
    assert_eq!(fault(verify().await).entry, LAST + 1);
    store.close().await;
    assert!(matches!(verify().await, Finding::Whole(_)));
}

#[tokio::test]
async fn a_cut_tail_stays_visible_while_the_scorer_goes_on() {
    let database = history().await;
    let cut = "DELETE FROM ledger WHERE number > 9; UPDATE ledger_head SET number = 9,
               hash = (SELECT hash FROM ledger WHERE number = 9);
               DELETE FROM assessments WHERE id = 'a1'";
    for tampering in [cut, "DELETE FROM ledger WHERE number > 9"] {
        database.execute(tampering).await;
        assert_eq!(fault(database.verify(None).await).entry, 10);
        let store = database.open().await;
        record(&store, numbered(store.sites().await.unwrap()[0].id, 5)).await;
        store.close().await;
        assert_eq!(fault(database.verify(None).await).entry, 10);
        restore(&database).await;
    }
}

#[tokio::test]
async fn an_exported_checkpoint_exposes_a_return_to_an_older_copy() {
    let database = history().await;
    let add = async |number| {
        let store = database.open().await;
        record(&store, numbered(store.sites().await.unwrap()[0].id, number)).await;
        store.close().await;
    };
    add(5).await;
    let exported = database.audit().await.checkpoint().await.unwrap();
    assert!(matches!(
        database.verify(Some(&exported)).await,
        Finding::Whole(_)
    ));

    restore(&database).await;
    database.assert_whole().await;
    let found = fault(database.verify(Some(&exported)).await);
    assert!(
        found.entry == LAST + 1 && found.cause.contains("cut"),
        "{found}"
    );
    add(6).await;
    let found = fault(database.verify(Some(&exported)).await);
    assert!(
        found.entry == LAST + 2 && found.cause.contains("replaced"),
        "{found}"
    );

    let other = history().await;
    let other = other.audit().await.verify(Some(&exported)).await;
    assert!(matches!(other, Err(StoreError::ForeignCheckpoint)));
}

#[tokio::test]
async fn an_emptied_ledger_stays_broken_when_a_scorer_appends_to_it() {
    let database = history().await;
    let store = database.open().await;
    let empty = TABLES.map(|it| format!("DELETE FROM {it};"));
    database.execute(&empty.concat()).await;
    add_site(&store, "later").await;
    store.close().await;
    assert_eq!(fault(database.verify(None).await).entry, 1);
}
