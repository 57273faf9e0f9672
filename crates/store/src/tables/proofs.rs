//! The `spent_proofs` table.

use crate::sql::{Db, ROWS_PER_DELETE, sql};
use crate::{Result, Store};

impl Store {
    /// False if the puzzle's proof of work came with another token. `token` is any name for this one:
    /// it may ask again, because a call that failed is retried.
    pub async fn spend_proof(
        &self,
        puzzle: &[u8],
        token: &str,
        expires_unix_ms: u64,
    ) -> Result<bool> {
        let text = "INSERT INTO spent_proofs (puzzle, token, expires_unix_ms) VALUES ($1, $2, $3)
                    ON CONFLICT (puzzle) DO UPDATE SET expires_unix_ms = $3
                    WHERE spent_proofs.token = $2";
        let query = sql(text).bind(puzzle).bind(token).bind(expires_unix_ms);
        Ok(query.run(&self.db).await? > 0)
    }
}

pub async fn forget(db: &Db, before_unix_ms: u64) -> Result<()> {
    let text = "DELETE FROM spent_proofs WHERE puzzle IN
                (SELECT puzzle FROM spent_proofs WHERE expires_unix_ms < $1 LIMIT $2)";
    let delete = sql(text).bind(before_unix_ms).bind(ROWS_PER_DELETE);
    delete.run_until_done(db).await
}
