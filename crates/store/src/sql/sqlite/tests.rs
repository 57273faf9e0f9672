use futures_util::{FutureExt, StreamExt, TryStreamExt};
use tempfile::TempDir;

use crate::sql::{Db, Tx, Value, sql};
use crate::{DatabaseUrl, Result, StoreError};

const ADD: &str = "INSERT INTO notes (number) VALUES (1)";

async fn open() -> (Db, TempDir) {
    let folder = TempDir::new().unwrap();
    let url = DatabaseUrl::Sqlite(folder.path().join("test.db"));
    let db = Db::open(&url).await.unwrap();
    let create = "CREATE TABLE notes (number INTEGER, text TEXT, bytes BLOB, share REAL)";
    sql(create).run(&db).await.unwrap();
    (db, folder)
}

async fn count(db: &Db) -> u64 {
    let mut tx = db.begin().await.unwrap();
    let row = sql("SELECT count(*) AS n FROM notes").one(&mut tx).await;
    row.unwrap().get("n").unwrap()
}

#[tokio::test]
async fn parameters_go_by_their_numbers_and_a_missing_one_is_an_error() {
    let (db, _folder) = open().await;
    let query = sql("SELECT $3 || $1 || $3 AS text").bind("a").bind("b");
    assert!(query.clone().one(&db).await.is_err());
    let row = query.bind("c").one(&db).await.unwrap();
    assert_eq!(row.get::<String>("text").unwrap(), "cac");
}

#[tokio::test]
async fn a_null_has_its_columns_type_and_a_broken_text_is_damaged() {
    let (db, _folder) = open().await;
    sql(ADD).run(&db).await.unwrap();
    let row = sql("SELECT * FROM notes").one(&db).await.unwrap();
    let nulls = [Value::Text(None), Value::Blob(None), Value::Real(None)];
    assert_eq!(row.values().unwrap()[1..], nulls);
    let row = sql("SELECT CAST(x'ff' AS TEXT) AS text").one(&db).await;
    let text = row.unwrap().get::<String>("text");
    assert!(matches!(text, Err(StoreError::Damaged("text"))));
}

#[tokio::test]
async fn a_transaction_that_is_dropped_or_fails_leaves_nothing() {
    let (db, _folder) = open().await;
    drop(db.begin().now_or_never());
    let mut tx = db.begin().await.unwrap();
    sql(ADD).run(&mut tx).await.unwrap();
    drop(sql(ADD).run(&mut tx).now_or_never());
    drop(tx);
    let adding = |then: &'static str| {
        db.transact(move |mut tx: Tx| async move {
            sql(ADD).run(&mut tx).await?;
            sql(then).run(&mut tx).await?;
            tx.commit().await
        })
    };
    assert!(adding("nonsense").await.is_err());
    assert_eq!(count(&db).await, 0);
    adding(ADD).await.unwrap();
    assert_eq!(count(&db).await, 2);
}

#[tokio::test]
async fn a_stream_can_be_left_early_and_reports_a_late_error() {
    let (db, _folder) = open().await;
    let counting = "WITH RECURSIVE c(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM c)";
    let mut tx = db.snapshot().await.unwrap();
    let endless = sql(format!("{counting} SELECT n FROM c")).stream(&mut tx);
    assert_eq!(endless.take(500).count().await, 500);
    let failing = sql(format!(
        "{counting} SELECT json(iif(n < 500, '1', '{{')) FROM c"
    ));
    let rows: Result<Vec<_>> = failing.stream(&mut tx).try_collect().await;
    assert!(rows.is_err_and(|error| error.to_string().contains("JSON")));
}

#[tokio::test]
async fn a_closed_database_says_so() {
    let (db, _folder) = open().await;
    db.close().await;
    db.close().await;
    assert!(matches!(sql(ADD).run(&db).await, Err(StoreError::Closed)));
}
