//! Runs one statement on SQLite: values in, rows out.

use std::sync::Arc;

use futures_util::{Stream, StreamExt, stream};
use rusqlite::types::{ToSqlOutput, ValueRef};
use rusqlite::{Connection, ToSql};
use sqlx::SqlStr;
use tokio::sync::mpsc;

use super::Lease;
use crate::Result;
use crate::sql::Value;

const ROWS_AHEAD: usize = 64;

pub struct Statement {
    pub text: SqlStr,
    pub values: Vec<Value>,
}

pub struct Row {
    columns: Arc<[Column]>,
    pub values: Vec<Value>,
}

struct Column {
    name: String,
    /// Of the column's declared type, which a copy to PostgreSQL needs.
    null: Value,
}

impl Statement {
    /// Returns how many rows it changed.
    pub async fn execute(self, lease: &Lease) -> Result<u64> {
        let execute = move |connection: &Connection| {
            self.each_row(connection, |_| true)?;
            Ok(connection.changes())
        };
        lease.call(execute).await
    }

    pub async fn fetch(self, lease: &Lease) -> Result<Vec<Row>> {
        let fetch = move |connection: &Connection| {
            let mut rows = Vec::new();
            self.each_row(connection, |row| {
                rows.push(row);
                true
            })?;
            Ok(rows)
        };
        lease.call(fetch).await
    }

    pub fn stream(self, lease: &Lease) -> impl Stream<Item = Result<Row>> + Send {
        let (send, mut rows) = mpsc::channel(ROWS_AHEAD);
        let read = lease.call(move |connection| {
            self.each_row(connection, |row| send.blocking_send(Ok(row)).is_ok())
        });
        let failure = stream::once(read).filter_map(async |read| read.err().map(Err));
        stream::select(failure, stream::poll_fn(move |task| rows.poll_recv(task)))
    }

    /// Until `take` returns false.
    fn each_row(&self, connection: &Connection, mut take: impl FnMut(Row) -> bool) -> Result<()> {
        let mut statement = connection.prepare_cached(self.text.as_str())?;
        for place in 1..=statement.parameter_count() {
            // To SQLite `$2` is a name, whose place is that of its first use.
            let name = statement.parameter_name(place);
            let number = name.map_or(Some(place), |name| name.get(1..)?.parse().ok());
            let value = number.and_then(|number| self.values.get(number.checked_sub(1)?));
            let missing = || rusqlite::Error::InvalidParameterCount(self.values.len(), place);
            statement.raw_bind_parameter(place, value.ok_or_else(missing)?)?;
        }
        let (mut rows, mut columns) = (statement.raw_query(), None);
        while let Some(row) = rows.next()? {
            // Not before the first step, which prepares anew if the schema has changed.
            let columns = columns.get_or_insert_with(|| Column::all(row.as_ref()));
            if !take(Row::read(row, columns)?) {
                break;
            }
        }
        Ok(())
    }
}

impl Row {
    pub fn value(&self, name: &str) -> Option<&Value> {
        let at = self.columns.iter().position(|it| it.name == name)?;
        self.values.get(at)
    }

    fn read(row: &rusqlite::Row<'_>, columns: &Arc<[Column]>) -> Result<Self> {
        let value = |(at, column): (usize, &Column)| {
            Ok(match row.get_ref(at)? {
                ValueRef::Null => column.null.clone(),
                ValueRef::Integer(value) => value.into(),
                ValueRef::Real(value) => value.into(),
                ValueRef::Blob(bytes) => bytes.into(),
                // Whoever asks for such a text is told that it is damaged.
                ValueRef::Text(bytes) => {
                    str::from_utf8(bytes).map_or_else(|_| bytes.into(), Value::from)
                }
            })
        };
        Ok(Self {
            values: columns
                .iter()
                .enumerate()
                .map(value)
                .collect::<Result<_>>()?,
            columns: columns.clone(),
        })
    }
}

impl Column {
    fn all(statement: &rusqlite::Statement<'_>) -> Arc<[Self]> {
        let describe = |column: rusqlite::Column<'_>| Self {
            name: column.name().into(),
            null: match column.decl_type() {
                Some("REAL") => Value::Real(None),
                Some("TEXT") => Value::Text(None),
                Some("BLOB") => Value::Blob(None),
                _ => Value::Integer(None),
            },
        };
        statement.columns().map(describe).collect()
    }
}

impl ToSql for Value {
    fn to_sql(&self) -> rusqlite::Result<ToSqlOutput<'_>> {
        match self {
            Self::Integer(value) => value.to_sql(),
            Self::Real(value) => value.to_sql(),
            Self::Text(value) => value.to_sql(),
            Self::Blob(value) => value.to_sql(),
        }
    }
}
