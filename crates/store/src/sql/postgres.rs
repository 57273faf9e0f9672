//! PostgreSQL: connecting, migrating, and values in and out.

use std::time::Duration;

use sqlx::postgres::{PgArguments, PgConnectOptions, PgPoolOptions, PgRow};
use sqlx::query::Query;
use sqlx::{Column, Connection, PgConnection, PgPool, Postgres, Row, SqlStr, TypeInfo};

use super::{Value, migrations};
use crate::{PostgresUrl, Result, StoreError};

const CONNECTIONS: u32 = 12;
/// Under the 3 s that backend clients wait.
const PATIENCE: Duration = Duration::from_secs(2);
/// A connection that has been idle longer may have outlived its server.
const TRUSTED_IDLE: Duration = Duration::from_secs(1);
/// PostgreSQL's text cannot hold U+0000, so this and a digit stand for it, and for itself.
const ESCAPE: char = '\u{1}';

pub async fn open(url: &PostgresUrl) -> Result<PgPool> {
    let options = url.expose().parse::<PgConnectOptions>()?;
    // Not through the pool, which would retry and then report only that time ran out.
    let mut connection = PgConnection::connect_with(&options).await?;
    let prepared = prepare(&mut connection).await;
    connection.close().await?;
    prepared?;
    let pool = PgPoolOptions::new()
        .max_connections(CONNECTIONS)
        .acquire_timeout(PATIENCE)
        .test_before_acquire(false)
        .after_connect(|connection, _| Box::pin(limit_waiting(connection)))
        .before_acquire(|connection, state| {
            Box::pin(
                async move { Ok(state.idle_for < TRUSTED_IDLE || connection.ping().await.is_ok()) },
            )
        });
    Ok(pool.connect_lazy_with(options))
}

pub async fn open_to_read(url: &PostgresUrl) -> Result<PgPool> {
    let options = url.expose().parse::<PgConnectOptions>()?;
    PgConnection::connect_with(&options).await?.close().await?;
    let pool = PgPoolOptions::new().max_connections(1);
    Ok(pool.connect_lazy_with(options))
}

/// A replica that froze or was cut off in mid-transaction must not keep its locks from the others.
async fn limit_waiting(connection: &mut PgConnection) -> sqlx::Result<()> {
    let settings = "SET idle_in_transaction_session_timeout = '10s'; SET lock_timeout = '15s'";
    sqlx::Executor::execute(connection, settings).await?;
    Ok(())
}

async fn prepare(connection: &mut PgConnection) -> Result<()> {
    sqlx::Executor::execute(&mut *connection, "SET client_min_messages = warning").await?;
    refuse_foreign(connection).await?;
    let mut migrator = migrations::migrator(|files| files.postgres);
    // Under sqlx's own name, another program's history would be taken for this one's.
    migrator.dangerous_set_table_name("kinesic_migrations");
    Ok(migrator.run(connection).await?)
}

async fn refuse_foreign(connection: &mut PgConnection) -> Result<()> {
    let sql = "SELECT coalesce(bool_or(tablename = 'kinesic_migrations'), true)
               FROM pg_tables WHERE schemaname = current_schema()";
    let is_ours_or_empty: bool = sqlx::query_scalar(sql).fetch_one(connection).await?;
    is_ours_or_empty.then_some(()).ok_or(StoreError::Foreign)
}

pub fn query(text: SqlStr, values: Vec<Value>) -> Query<'static, Postgres, PgArguments> {
    (values.into_iter()).fold(sqlx::query(text), |query, value| match value {
        Value::Integer(value) => query.bind(value),
        Value::Real(value) => query.bind(value),
        Value::Text(value) => query.bind(value.map(escape)),
        Value::Blob(value) => query.bind(value),
    })
}

pub fn value(row: &PgRow, at: usize) -> sqlx::Result<Value> {
    Ok(match row.try_column(at)?.type_info().name() {
        "INT8" => Value::Integer(row.try_get(at)?),
        "INT4" => Value::Integer(row.try_get::<Option<i32>, _>(at)?.map(i64::from)),
        "BOOL" => Value::Integer(row.try_get::<Option<bool>, _>(at)?.map(i64::from)),
        "FLOAT8" => Value::Real(row.try_get(at)?),
        "BYTEA" => Value::Blob(row.try_get(at)?),
        _ => Value::Text(row.try_get::<Option<String>, _>(at)?.map(unescape)),
    })
}

fn escape(text: String) -> String {
    if !text.contains(['\0', ESCAPE]) {
        return text;
    }
    text.replace(ESCAPE, "\u{1}1").replace('\0', "\u{1}0")
}

fn unescape(text: String) -> String {
    if !text.contains(ESCAPE) {
        return text;
    }
    text.replace("\u{1}0", "\0").replace("\u{1}1", "\u{1}")
}
