//! The `spent_proofs` table.

use super::Write;
use crate::sql::{Db, ROWS_PER_DELETE, Tx, insert_rows, sql};
use crate::{Result, Store};

impl Store {
    pub async fn is_proof_spent(&self, puzzle: &[u8]) -> Result<bool> {
        let query = sql("SELECT 1 FROM spent_proofs WHERE puzzle = $1").bind(puzzle);
        Ok(query.optional(&self.db).await?.is_some())
    }
}

pub async fn spend(tx: &mut Tx, stored: &[&Write]) -> Result<()> {
    let rows = stored.iter().filter_map(|write| {
        let (proof, spender) = (write.effects.proof?, &write.assessment.id);
        Some([
            proof.puzzle.into(),
            spender.into(),
            proof.expires_unix_ms.into(),
        ])
    });
    let into = "INSERT INTO spent_proofs (puzzle, token, expires_unix_ms)";
    insert_rows(tx, into, rows.collect(), "").await.map(drop)
}

pub async fn forget(db: &Db, before_unix_ms: u64) -> Result<()> {
    let text = "DELETE FROM spent_proofs WHERE puzzle IN
                (SELECT puzzle FROM spent_proofs WHERE expires_unix_ms < $1 LIMIT $2)";
    let delete = sql(text).bind(before_unix_ms).bind(ROWS_PER_DELETE);
    delete.run_until_done(db).await
}
