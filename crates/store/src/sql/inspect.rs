//! Looking at a database without changing it.

use super::{Db, Row, Tx, migrations, postgres, sql, sqlite};
use crate::{DatabaseUrl, Result, StoreError};

impl Db {
    /// Neither creates nor migrates it.
    pub async fn open_to_read(url: &DatabaseUrl) -> Result<Self> {
        Ok(match url {
            DatabaseUrl::Sqlite(path) => {
                let readers = sqlite::open_to_read(path).await?;
                let writer = readers.clone();
                Self::Sqlite { writer, readers }
            }
            DatabaseUrl::Postgres(url) => Self::Postgres(postgres::open_to_read(url).await?),
        })
    }

    /// Sees the database as it stood at its first query, and keeps no writer waiting.
    pub async fn snapshot(&self) -> Result<Tx> {
        let begin = "BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY";
        Ok(match self {
            Self::Sqlite { readers, .. } => Tx::Sqlite(readers.script("BEGIN").await?),
            Self::Postgres(pool) => Tx::Postgres(pool.begin_with(begin).await?),
        })
    }

    /// Every table and column but the database's own and the list of migrations.
    pub async fn columns(&self) -> Result<Vec<(String, String)>> {
        let text = match self {
            Self::Sqlite { .. } => {
                "SELECT t.name AS owner, c.name FROM sqlite_schema t, pragma_table_info(t.name) c
                 WHERE t.type = 'table' AND t.name NOT IN ('sqlite_sequence', '_sqlx_migrations')"
            }
            Self::Postgres(_) => {
                "SELECT CAST(table_name AS TEXT) AS owner, CAST(column_name AS TEXT) AS name
                 FROM information_schema.columns
                 WHERE table_schema = current_schema() AND table_name <> 'kinesic_migrations'"
            }
        };
        let read = |row: &Row| Ok((row.get("owner")?, row.get("name")?));
        sql(text).all(self).await?.iter().map(read).collect()
    }

    pub async fn refuse_newer(&self) -> Result<()> {
        let known = migrations::migrator(|files| files.sqlite);
        let mut applied = self.migrations().await?.into_iter();
        let newer = applied.find(|version| !known.version_exists(*version));
        newer.map_or(Ok(()), |version| Err(StoreError::Newer(version)))
    }

    pub async fn lacks_migrations(&self) -> Result<bool> {
        let (known, applied) = (
            migrations::migrator(|files| files.sqlite),
            self.migrations().await?,
        );
        Ok(known.iter().any(|it| !applied.contains(&it.version)))
    }

    async fn migrations(&self) -> Result<Vec<i64>> {
        let text = match self {
            Self::Sqlite { .. } => "SELECT version FROM _sqlx_migrations",
            Self::Postgres(_) => "SELECT version FROM kinesic_migrations",
        };
        let rows = sql(text).all(self).await?;
        rows.iter().map(|row| row.get("version")).collect()
    }
}
