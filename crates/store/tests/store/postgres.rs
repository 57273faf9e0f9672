use std::collections::BTreeSet;

use kinesic_store::{DatabaseUrl, StoreError};
use kinesic_testbed::Postgres;
use sqlx::{Connection, SqliteConnection};
use tempfile::TempDir;

use crate::support::{add_site, open_at};

async fn open(url: &str) -> Result<(), StoreError> {
    let store = open_at(&url.parse().unwrap()).await?;
    store.check().await?;
    store.close().await;
    Ok(())
}

#[tokio::test]
async fn both_databases_have_the_same_tables_columns_and_indexes() {
    let url = Postgres::shared_database().unwrap();
    open(&url).await.unwrap();
    let sql = "SELECT concat_ws(' ', table_name, column_name, data_type, is_nullable)
               FROM information_schema.columns
               WHERE table_schema = 'public' AND table_name <> 'kinesic_migrations'
               UNION SELECT indexname FROM pg_indexes
               WHERE schemaname = 'public' AND indexname NOT LIKE '%key'
                   OR indexname LIKE '%\\_by\\_%key'";
    let listed = Postgres::execute(&url, sql).unwrap();
    let postgres = BTreeSet::from_iter(listed.lines().map(String::from));

    let folder = TempDir::new().unwrap();
    let url = DatabaseUrl::Sqlite(folder.path().join("kinesic.db")).to_string();
    open(&url).await.unwrap();
    let sql = "SELECT concat_ws(' ', t.name, c.name,
                   CASE c.type WHEN 'INTEGER' THEN 'bigint' WHEN 'BLOB' THEN 'bytea'
                       WHEN 'REAL' THEN 'double precision' ELSE lower(c.type) END,
                   iif(c.[notnull] OR c.pk, 'NO', 'YES'))
               FROM sqlite_schema t, pragma_table_info(t.name) c
               WHERE t.type = 'table' AND t.name NOT IN ('_sqlx_migrations', 'sqlite_sequence')
               UNION SELECT name FROM sqlite_schema WHERE type = 'index' AND sql IS NOT NULL";
    let mut connection = SqliteConnection::connect(&url).await.unwrap();
    let listed = sqlx::query_scalar(sql).fetch_all(&mut connection).await;
    let sqlite = BTreeSet::<String>::from_iter(listed.unwrap());

    assert!(sqlite.contains("sites secret_hash bytea NO"));
    let odd = Vec::from_iter(sqlite.symmetric_difference(&postgres));
    assert!(odd.is_empty(), "{odd:#?}");
}

#[tokio::test]
async fn several_replicas_can_set_one_database_up_at_once() {
    let url = Postgres::shared_database().unwrap();
    tokio::try_join!(open(&url), open(&url), open(&url), open(&url)).unwrap();
}

#[tokio::test]
async fn another_programs_database_is_refused_untouched() {
    let url = Postgres::shared_database().unwrap();
    Postgres::execute(&url, "CREATE TABLE orders (id INTEGER)").unwrap();
    assert!(matches!(open(&url).await, Err(StoreError::Foreign)));
    let tables = "SELECT tablename FROM pg_tables WHERE schemaname = 'public'";
    assert_eq!(Postgres::execute(&url, tables).unwrap(), "orders");
}

#[tokio::test]
async fn a_database_from_a_newer_version_is_refused() {
    let url = Postgres::shared_database().unwrap();
    open(&url).await.unwrap();
    let later =
        "INSERT INTO kinesic_migrations (version, description, success, checksum, execution_time)
                 VALUES (9999, 'later', true, '', 0)";
    Postgres::execute(&url, later).unwrap();
    assert!(matches!(open(&url).await, Err(StoreError::Newer(9999))));
}

#[tokio::test]
async fn text_that_postgres_cannot_hold_comes_back_as_it_was() {
    let url = Postgres::shared_database().unwrap();
    let store = open_at(&url.parse().unwrap()).await.unwrap();
    let names = ["a\0b", "a\u{1}0b", "\u{1}\0\u{1}1", "\u{1}10", "ab"];
    for name in names {
        add_site(&store, name).await;
    }
    let sites = store.sites().await.unwrap();
    assert_eq!(Vec::from_iter(sites.iter().map(|site| &site.name)), names);
}
