//! A statement with its parameters.

use std::borrow::Cow;
use std::sync::Arc;

use futures_util::stream::BoxStream;
use futures_util::{StreamExt, TryStreamExt};
use sqlx::postgres::PgArguments;
use sqlx::{AssertSqlSafe, Postgres, SqlSafeStr, SqlStr};

use super::{Db, Row, Tx, Value, postgres, sqlite};
use crate::Result;

/// A power of two, so that few statements of each kind are ever prepared.
const MAX_ROWS_PER_INSERT: usize = 256;
/// On SQLite each statement costs as much as several rows.
const MAX_ROWS_AS_THEY_COME: usize = 16;

/// A text that is put together at run time must be made of constants: values go in [`Query::bind`].
pub fn sql(text: impl Into<Cow<'static, str>>) -> Query {
    let text = match text.into() {
        Cow::Borrowed(text) => text.into_sql_str(),
        Cow::Owned(text) => AssertSqlSafe(Arc::<str>::from(text)).into_sql_str(),
    };
    Query {
        text,
        values: Vec::new(),
    }
}

#[derive(Clone)]
#[must_use]
pub struct Query {
    text: SqlStr,
    values: Vec<Value>,
}

/// Where a query runs. On a [`Db`] it is a transaction of its own.
pub enum On<'a> {
    Db(&'a Db),
    Tx(&'a mut Tx),
}

impl Query {
    pub fn bind(mut self, value: impl Into<Value>) -> Self {
        self.values.push(value.into());
        self
    }

    /// Returns how many rows it changed.
    pub async fn run(self, on: impl Into<On<'_>>) -> Result<u64> {
        self.execute(on.into()).await
    }

    pub async fn all(self, on: impl Into<On<'_>>) -> Result<Vec<Row>> {
        self.fetch(on.into()).await
    }

    /// Reads to the end, because SQLite commits a write that returns rows only there.
    pub async fn optional(self, on: impl Into<On<'_>>) -> Result<Option<Row>> {
        Ok(self.fetch(on.into()).await?.into_iter().next())
    }

    pub async fn one(self, on: impl Into<On<'_>>) -> Result<Row> {
        Ok(self.optional(on).await?.ok_or(sqlx::Error::RowNotFound)?)
    }

    /// For more rows than memory should hold.
    pub fn stream(self, tx: &mut Tx) -> BoxStream<'_, Result<Row>> {
        match tx {
            Tx::Sqlite(lease) => (self.for_sqlite().stream(lease).map_ok(Row::Sqlite)).boxed(),
            Tx::Postgres(tx) => {
                let rows = self.for_postgres().fetch(&mut **tx);
                rows.map_ok(Row::Postgres).err_into().boxed()
            }
        }
    }

    /// For a deletion or update with a `LIMIT`: repeats it until it changes no row.
    pub async fn run_until_done(self, db: &Db) -> Result<()> {
        while self.clone().run(db).await? > 0 {}
        Ok(())
    }

    async fn execute(self, on: On<'_>) -> Result<u64> {
        let done = match on {
            On::Db(Db::Sqlite { writer, readers }) => {
                let pool = if self.only_reads() { readers } else { writer };
                return self.for_sqlite().execute(&pool.lease().await?).await;
            }
            On::Tx(Tx::Sqlite(lease)) => return self.for_sqlite().execute(lease).await,
            On::Db(Db::Postgres(pool)) => self.for_postgres().execute(pool).await?,
            On::Tx(Tx::Postgres(tx)) => self.for_postgres().execute(&mut **tx).await?,
        };
        Ok(done.rows_affected())
    }

    async fn fetch(self, on: On<'_>) -> Result<Vec<Row>> {
        fn wrap<T>(rows: Vec<T>, row: fn(T) -> Row) -> Vec<Row> {
            rows.into_iter().map(row).collect()
        }
        Ok(match on {
            On::Db(Db::Sqlite { writer, readers }) => {
                let pool = if self.only_reads() { readers } else { writer };
                wrap(
                    self.for_sqlite().fetch(&pool.lease().await?).await?,
                    Row::Sqlite,
                )
            }
            On::Tx(Tx::Sqlite(lease)) => wrap(self.for_sqlite().fetch(lease).await?, Row::Sqlite),
            On::Db(Db::Postgres(pool)) => {
                wrap(self.for_postgres().fetch_all(pool).await?, Row::Postgres)
            }
            On::Tx(Tx::Postgres(tx)) => wrap(
                self.for_postgres().fetch_all(&mut **tx).await?,
                Row::Postgres,
            ),
        })
    }

    fn for_sqlite(self) -> sqlite::Statement {
        let Self { text, values } = self;
        sqlite::Statement { text, values }
    }

    fn for_postgres(self) -> sqlx::query::Query<'static, Postgres, PgArguments> {
        postgres::query(self.text, self.values)
    }

    /// SQLite's readers cannot write, so a write that begins with `WITH` needs a transaction.
    fn only_reads(&self) -> bool {
        let text = self.text.as_str().trim_start();
        text.starts_with("SELECT") || text.starts_with("WITH")
    }
}

/// Runs `{before} VALUES (…), (…) {after}` for all the rows, in few statements, and returns what
/// they return. `before` may also end in `IN (`, with `after` closing it, to look many keys up.
pub async fn insert_rows<const COLUMNS: usize>(
    tx: &mut Tx,
    before: &'static str,
    rows: Vec<[Value; COLUMNS]>,
    after: &'static str,
) -> Result<Vec<Row>> {
    insert_values(tx, before, rows.into_flattened(), COLUMNS, after).await
}

/// The same, with the rows end to end.
pub async fn insert_values(
    tx: &mut Tx,
    before: &str,
    values: Vec<Value>,
    columns: usize,
    after: &str,
) -> Result<Vec<Row>> {
    // Else SQLite copies each page that the rows touch, to be able to undo the one statement. As on
    // PostgreSQL, a transaction does not go on after a failure.
    let before = match (before.strip_prefix("INSERT INTO"), &tx) {
        (Some(rest), Tx::Sqlite(_)) => &format!("INSERT OR FAIL INTO{rest}"),
        _ => before,
    };
    let mut values = values.into_iter();
    let mut returned = Vec::new();
    while let Some(rows) = values.len().checked_div(columns)
        && let Some(bits) = rows.min(MAX_ROWS_PER_INSERT).checked_ilog2()
    {
        let is_few = rows <= MAX_ROWS_AS_THEY_COME && matches!(tx, Tx::Sqlite(_));
        let count = if is_few { rows } else { 1 << bits };
        let tuples = placeholders(tx, count, columns);
        let mut query = sql(format!("{before} VALUES {tuples} {after}"));
        query.values.extend(values.by_ref().take(count * columns));
        returned.extend(query.all(&mut *tx).await?);
    }
    Ok(returned)
}

fn placeholders(tx: &Tx, rows: usize, columns: usize) -> String {
    let mut text = String::new();
    for place in 0..rows * columns {
        text += match place {
            0 => "(",
            _ if place % columns == 0 => "),(",
            _ => ",",
        };
        match tx {
            // SQLite finds each numbered parameter by a search through all the others.
            Tx::Sqlite(_) => text.push('?'),
            Tx::Postgres(_) => text += &format!("${}", place + 1),
        }
    }
    text + ")"
}

impl<'a> From<&'a Db> for On<'a> {
    fn from(db: &'a Db) -> Self {
        Self::Db(db)
    }
}

impl<'a> From<&'a mut Tx> for On<'a> {
    fn from(tx: &'a mut Tx) -> Self {
        Self::Tx(tx)
    }
}
