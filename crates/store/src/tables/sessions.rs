//! The `operator_sessions` table.

use crate::sql::{Tx, sql};
use crate::{Entry, NewSession, Operator, OperatorId, Result, SecretHash, Session, Store};

const LOCK: &str = "sessions";

impl Store {
    /// Adds nothing if the password has changed since `operator` was read.
    pub async fn add_session(&self, operator: &Operator, session: NewSession) -> Result<()> {
        let text = "INSERT INTO operator_sessions (hash, is_link, expires_unix_ms, operator)
                    SELECT $1, $2, $3, id FROM operators WHERE id = $4
                    AND coalesce(password_hash, '') = $5 AND removed_unix_ms IS NULL";
        let mut tx = self.db.begin().await?;
        tx.lock(LOCK).await?;
        let added = sql(text)
            .bind(session.hash)
            .bind(session.is_link)
            .bind(session.expires_unix_ms)
            .bind(operator.id)
            .bind(operator.password_hash.as_deref().unwrap_or_default())
            .run(&mut tx)
            .await?;
        if added > 0 && !session.is_link {
            let entry = Entry::new("logged_in").number("user", operator.id);
            self.ledger.append(&mut tx, entry).await?;
        }
        tx.commit().await
    }

    pub async fn session(&self, hash: SecretHash, now_unix_ms: u64) -> Result<Option<Session>> {
        let text = "SELECT operator, notice FROM operator_sessions
                    WHERE hash = $1 AND is_link = 0 AND expires_unix_ms > $2";
        let Some(row) = sql(text)
            .bind(hash)
            .bind(now_unix_ms)
            .optional(&self.db)
            .await?
        else {
            return Ok(None);
        };
        let (operator, notice) = (
            self.operator_by_id(row.get("operator")?).await?,
            row.get("notice")?,
        );
        Ok(operator.map(|operator| Session { operator, notice }))
    }

    /// Whom the link was for, the first time only.
    pub async fn spend_link(&self, hash: SecretHash, now_unix_ms: u64) -> Result<Option<Operator>> {
        let text = "DELETE FROM operator_sessions
                    WHERE hash = $1 AND is_link = 1 AND expires_unix_ms > $2 RETURNING operator";
        match sql(text)
            .bind(hash)
            .bind(now_unix_ms)
            .optional(&self.db)
            .await?
        {
            Some(row) => self.operator_by_id(row.get("operator")?).await,
            None => Ok(None),
        }
    }

    pub async fn set_notice(&self, hash: SecretHash, notice: Option<&str>) -> Result<()> {
        let query = sql("UPDATE operator_sessions SET notice = $1 WHERE hash = $2");
        query.bind(notice).bind(hash).run(&self.db).await?;
        Ok(())
    }

    pub async fn end_session(&self, hash: SecretHash) -> Result<()> {
        let query = sql("DELETE FROM operator_sessions WHERE hash = $1");
        query.bind(hash).run(&self.db).await?;
        Ok(())
    }

    /// Forgets the sessions, links and counts of guesses that have expired.
    pub async fn forget_logins(&self, now_unix_ms: u64) -> Result<()> {
        for table in ["operator_sessions", "login_guesses"] {
            let query = sql(format!("DELETE FROM {table} WHERE expires_unix_ms <= $1"));
            query.bind(now_unix_ms).run(&self.db).await?;
        }
        Ok(())
    }
}

/// No session can begin until `tx` ends.
pub async fn end_all(tx: &mut Tx, operator: OperatorId) -> Result<()> {
    tx.lock(LOCK).await?;
    let query = sql("DELETE FROM operator_sessions WHERE operator = $1");
    query.bind(operator).run(tx).await?;
    Ok(())
}
