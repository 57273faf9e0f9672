//! The counters behind generated ids, which a copy takes along so that no id is given twice.

use std::collections::BTreeMap;

use super::{Row, Tx, sql};
use crate::Result;

impl Tx {
    /// Each table whose `id` is generated, and the last that it gave.
    pub async fn last_ids(&mut self) -> Result<BTreeMap<String, i64>> {
        let text = match self {
            Self::Sqlite(_) => "SELECT name, seq AS last FROM sqlite_sequence",
            Self::Postgres(_) => {
                "SELECT left(sequencename, -length('_id_seq')) AS name, last_value AS last
                 FROM pg_sequences WHERE schemaname = current_schema() AND last_value IS NOT NULL"
            }
        };
        let read = |row: &Row| Ok((row.get("name")?, row.get("last")?));
        sql(text).all(self).await?.iter().map(read).collect()
    }

    /// The tables that must be told where to go on. SQLite's others go on from their highest row.
    pub async fn numbered_tables(&mut self) -> Result<Vec<String>> {
        let text = match self {
            Self::Sqlite(_) => "SELECT name FROM sqlite_schema WHERE sql LIKE '%AUTOINCREMENT%'",
            Self::Postgres(_) => {
                "SELECT CAST(table_name AS TEXT) AS name FROM information_schema.columns
                 WHERE table_schema = current_schema() AND is_identity = 'YES'"
            }
        };
        let rows = sql(text).all(self).await?;
        rows.iter().map(|row| row.get("name")).collect()
    }

    /// Once the table has its rows. Later ids will be above `last` and above all of theirs.
    pub async fn continue_ids(&mut self, table: &str, last: i64) -> Result<()> {
        let statements = match self {
            Self::Sqlite(_) => vec![
                "DELETE FROM sqlite_sequence WHERE name = $1".into(),
                "INSERT INTO sqlite_sequence (name, seq) VALUES ($1, $2)".into(),
            ],
            Self::Postgres(_) => vec![format!(
                "SELECT setval(pg_get_serial_sequence($1, 'id'), greatest($2, max(id), 1))
                 FROM \"{table}\""
            )],
        };
        for text in statements {
            sql(text).bind(table).bind(last).run(&mut *self).await?;
        }
        Ok(())
    }
}
