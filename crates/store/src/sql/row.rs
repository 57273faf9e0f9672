//! One row of a result.

use sqlx::Row as _;
use sqlx::postgres::PgRow;

use super::{FromValue, Value, postgres, sqlite};
use crate::{Named, Result, StoreError};

pub enum Row {
    Sqlite(sqlite::Row),
    Postgres(PgRow),
}

impl Row {
    pub fn get<T: FromValue>(&self, column: &'static str) -> Result<T> {
        let value = match self {
            Self::Sqlite(row) => {
                let missing = || sqlx::Error::ColumnNotFound(column.into());
                row.value(column).ok_or_else(missing)?.clone()
            }
            Self::Postgres(row) => {
                postgres::value(row, sqlx::Column::ordinal(row.try_column(column)?))?
            }
        };
        T::from_value(value).ok_or(StoreError::Damaged(column))
    }

    pub fn values(&self) -> Result<Vec<Value>> {
        match self {
            Self::Sqlite(row) => Ok(row.values.clone()),
            Self::Postgres(row) => (0..row.len())
                .map(|at| Ok(postgres::value(row, at)?))
                .collect(),
        }
    }

    pub fn named<T: Named>(&self, column: &'static str) -> Result<Option<T>> {
        let name: Option<String> = self.get(column)?;
        (name.map(|name| T::named(&name).ok_or(StoreError::Damaged(column)))).transpose()
    }
}
