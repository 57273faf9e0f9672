//! The `assessments` table.

use kinesic_wire::SiteId;

use crate::sql::{Query, Row, Tx, sql};
use crate::{Assessment, Result, RetryKey, Store};

impl Store {
    pub async fn assessment(&self, site: SiteId, id: &str) -> Result<Option<Assessment>> {
        let query = sql("SELECT * FROM assessments WHERE site = $1 AND id = $2");
        let row = query.bind(site).bind(id).optional(&self.db).await?;
        row.as_ref().map(read).transpose()
    }

    pub async fn assessment_by_retry_key(
        &self,
        site: SiteId,
        key: RetryKey,
    ) -> Result<Option<Assessment>> {
        let row = by_retry_key(site, key).optional(&self.db).await?;
        row.as_ref().map(read).transpose()
    }
}

/// A site that was removed a moment ago leaves nothing behind.
pub async fn insert(tx: &mut Tx, assessment: &Assessment) -> Result<()> {
    let text = "INSERT INTO assessments
                (id, time_unix_ms, action, ip, email, account, model, reply, records, retry_key, site)
                SELECT $1, $2, $3, $4, $5, $6, $7, $8, $9, $10, id FROM sites WHERE id = $11";
    sql(text)
        .bind(&assessment.id)
        .bind(assessment.time_unix_ms)
        .bind(assessment.action.as_ref())
        .bind(assessment.ip.as_ref())
        .bind(assessment.email.as_ref())
        .bind(assessment.account.as_ref())
        .bind(&assessment.model)
        .bind(&assessment.reply)
        .bind(&assessment.records)
        .bind(assessment.retry_key)
        .bind(assessment.site)
        .run(tx)
        .await?;
    Ok(())
}

pub async fn is_repeat(tx: &mut Tx, assessment: &Assessment) -> Result<bool> {
    Ok(match assessment.retry_key {
        Some(key) => (by_retry_key(assessment.site, key).optional(tx).await?).is_some(),
        None => false,
    })
}

fn by_retry_key(site: SiteId, key: RetryKey) -> Query {
    let query = sql("SELECT * FROM assessments WHERE site = $1 AND retry_key = $2");
    query.bind(site).bind(key)
}

fn read(row: &Row) -> Result<Assessment> {
    Ok(Assessment {
        site: row.get("site")?,
        id: row.get("id")?,
        time_unix_ms: row.get("time_unix_ms")?,
        action: row.get("action")?,
        ip: row.get("ip")?,
        email: row.get("email")?,
        account: row.get("account")?,
        model: row.get("model")?,
        reply: row.get("reply")?,
        records: row.get("records")?,
        retry_key: row.get("retry_key")?,
    })
}
