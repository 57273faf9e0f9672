//! One row of a result.

use sqlx::Row as _;
use sqlx::postgres::PgRow;
use sqlx::sqlite::SqliteRow;

use super::{FromValue, Value, postgres, sqlite};
use crate::{Named, Result, StoreError};

pub enum Row {
    Sqlite(SqliteRow),
    Postgres(PgRow),
}

impl Row {
    pub fn get<T: FromValue>(&self, column: &'static str) -> Result<T> {
        let value = match self {
            Self::Sqlite(row) => sqlite::value(row, sqlx::Column::ordinal(row.try_column(column)?)),
            Self::Postgres(row) => {
                postgres::value(row, sqlx::Column::ordinal(row.try_column(column)?))
            }
        };
        T::from_value(value?).ok_or(StoreError::Damaged(column))
    }

    pub fn values(&self) -> Result<Vec<Value>> {
        let values: sqlx::Result<_> = match self {
            Self::Sqlite(row) => (0..row.len()).map(|at| sqlite::value(row, at)).collect(),
            Self::Postgres(row) => (0..row.len()).map(|at| postgres::value(row, at)).collect(),
        };
        Ok(values?)
    }

    pub fn named<T: Named>(&self, column: &'static str) -> Result<Option<T>> {
        let name: Option<String> = self.get(column)?;
        (name.map(|name| T::named(&name).ok_or(StoreError::Damaged(column)))).transpose()
    }
}
