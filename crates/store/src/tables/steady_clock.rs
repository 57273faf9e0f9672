//! The `steady_clock` table: the time that a scorer last believed, for the next one that starts.

use crate::sql::sql;
use crate::{Result, Store};

impl Store {
    pub async fn steady_time(&self) -> Result<Option<u64>> {
        let row = sql("SELECT unix_ms FROM steady_clock").optional(&self.db);
        row.await?.map(|row| row.get("unix_ms")).transpose()
    }

    pub async fn save_steady_time(&self, unix_ms: u64) -> Result<()> {
        let text = "INSERT INTO steady_clock (id, unix_ms) VALUES (1, $1)
                    ON CONFLICT (id) DO UPDATE SET unix_ms = $1";
        sql(text).bind(unix_ms).run(&self.db).await.map(drop)
    }
}
