//! One way to run SQL on SQLite and on PostgreSQL, so that each query is written once.
//!
//! SQL that both take:
//! - Parameters are `$1`, `$2` and so on. Columns are 64-bit integers, doubles, text or blobs, and
//!   a `bool` is bound as the integer 0 or 1.
//! - PostgreSQL's `sum` and `avg` of integers need `CAST(… AS BIGINT)` or `AS DOUBLE PRECISION`.
//! - A subquery in `FROM` needs a name. `ON CONFLICT … DO UPDATE` needs its columns, and the old
//!   row's values need the table's name. There is no `rowid`, and no `max(a, b)`: use `CASE`.
//! - On PostgreSQL a statement that fails ends its transaction, and generated ids may become
//!   visible out of order.

mod ids;
mod inspect;
mod migrations;
mod postgres;
mod query;
mod row;
mod sqlite;
mod value;

use sqlx::{PgPool, Postgres, Transaction};

use crate::{DatabaseUrl, Result};
pub use query::{On, Query, insert_rows, insert_values, sql};
pub use row::Row;
pub use value::{FromValue, Value};

/// Long deletions are cut into transactions of this many rows, to let assessments in between.
pub const ROWS_PER_DELETE: u32 = 500;

#[derive(Clone)]
pub enum Db {
    Sqlite {
        writer: sqlite::Pool,
        readers: sqlite::Pool,
    },
    Postgres(PgPool),
}

/// Rolled back unless it is committed. SQLite has one writer, so while this lives, every other
/// write waits: its holder must write through it alone, and must not wait for the network.
pub enum Tx {
    Sqlite(sqlite::Lease),
    Postgres(Transaction<'static, Postgres>),
}

impl Db {
    pub async fn open(url: &DatabaseUrl) -> Result<Self> {
        Ok(match url {
            DatabaseUrl::Sqlite(path) => {
                let (writer, readers) = sqlite::open(path).await?;
                Self::Sqlite { writer, readers }
            }
            DatabaseUrl::Postgres(url) => Self::Postgres(postgres::open(url).await?),
        })
    }

    pub async fn begin(&self) -> Result<Tx> {
        Ok(match self {
            Self::Sqlite { writer, .. } => Tx::Sqlite(writer.script(sqlite::BEGIN_WRITING).await?),
            Self::Postgres(pool) => Tx::Postgres(pool.begin().await?),
        })
    }

    /// Gives `work` a transaction, in which it must wait for nothing else. On SQLite that is one
    /// trip to another thread, where [`Db::begin`] makes one for each statement.
    pub async fn transact<T, F>(&self, work: impl FnOnce(Tx) -> F + Send + 'static) -> Result<T>
    where
        T: Send + 'static,
        F: Future<Output = Result<T>> + Send,
    {
        let Self::Sqlite { writer, .. } = self else {
            return work(self.begin().await?).await;
        };
        let lease = writer.lease().await?;
        sqlite::elsewhere(async move {
            lease.script(sqlite::BEGIN_WRITING).await?;
            work(Tx::Sqlite(lease)).await
        })
        .await
    }

    pub async fn close(&self) {
        match self {
            Self::Sqlite { writer, readers } => {
                readers.close().await;
                writer.close().await;
            }
            Self::Postgres(pool) => pool.close().await,
        }
    }
}

impl Tx {
    /// Waits until no other transaction, in any replica, holds a lock of this name, and holds it
    /// to the end. Transactions that take several must take them in one order.
    pub async fn lock(&mut self, name: &str) -> Result<()> {
        if let Self::Postgres(_) = self {
            let lock = sql("SELECT pg_advisory_xact_lock(hashtextextended($1, 0))");
            lock.bind(name).run(self).await?;
        }
        Ok(())
    }

    pub async fn commit(self) -> Result<()> {
        match self {
            Self::Sqlite(lease) => lease.script("COMMIT").await?,
            Self::Postgres(transaction) => transaction.commit().await?,
        }
        Ok(())
    }
}
