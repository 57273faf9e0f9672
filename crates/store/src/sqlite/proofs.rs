//! The `spent_proofs` table.

use sqlx::SqlitePool;

use super::{ROWS_PER_DELETE, signed};
use crate::Result;

pub async fn spend(
    writer: &SqlitePool,
    puzzle: &[u8],
    token: &str,
    expires_unix_ms: u64,
) -> Result<bool> {
    let sql = "INSERT INTO spent_proofs (puzzle, token, expires_unix_ms) VALUES (?1, ?2, ?3)
               ON CONFLICT DO UPDATE SET expires_unix_ms = ?3 WHERE token = ?2";
    let query = sqlx::query(sql).bind(puzzle).bind(token);
    let result = query.bind(signed(expires_unix_ms)).execute(writer).await?;
    Ok(result.rows_affected() > 0)
}

pub async fn forget(writer: &SqlitePool, before_unix_ms: u64) -> Result<()> {
    let sql = "DELETE FROM spent_proofs WHERE puzzle IN
               (SELECT puzzle FROM spent_proofs WHERE expires_unix_ms < ? LIMIT ?)";
    let delete = || (sqlx::query(sql).bind(signed(before_unix_ms))).bind(ROWS_PER_DELETE);
    while delete().execute(writer).await?.rows_affected() > 0 {}
    Ok(())
}
