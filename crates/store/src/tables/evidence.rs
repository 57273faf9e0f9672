//! The `evidence` table: signed documents, which may outlive their assessments.

use kinesic_wire::SiteId;

use super::accounts;
use super::group_commit::Write;
use crate::sql::{Row, Tx, insert_rows, sql};
use crate::{Result, Store, Vault};

impl Store {
    pub async fn evidence(&self, site: SiteId, assessment: &str) -> Result<Option<String>> {
        let query = sql("SELECT * FROM evidence WHERE site = $1 AND assessment = $2");
        let row = query.bind(site).bind(assessment).optional(&self.db).await?;
        row.map(|row| Ok(self.open_evidence(site, &row)?.1))
            .transpose()
    }

    /// Each assessment's id and document, in the order of the ids, from after the id `after`.
    pub async fn account_evidence(
        &self,
        site: SiteId,
        account: &str,
        after: &str,
        limit: u32,
    ) -> Result<Vec<(String, String)>> {
        let text =
            "SELECT * FROM evidence WHERE site = $1 AND account_hash = $2 AND assessment > $3
                    ORDER BY assessment LIMIT $4";
        let query = (sql(text).bind(site)).bind(accounts::key(&self.vault, site, account));
        let rows = query.bind(after).bind(limit).all(&self.db).await?;
        rows.iter().map(|it| self.open_evidence(site, it)).collect()
    }

    pub(crate) async fn expire_evidence(&self, before_unix_ms: u64, limit: u32) -> Result<u64> {
        let text = "DELETE FROM evidence WHERE (site, assessment) IN
                    (SELECT site, assessment FROM evidence WHERE time_unix_ms < $1 LIMIT $2)";
        (sql(text).bind(before_unix_ms).bind(limit).run(&self.db)).await
    }

    fn open_evidence(&self, site: SiteId, row: &Row) -> Result<(String, String)> {
        let (id, sealed): (String, Vec<u8>) = (row.get("assessment")?, row.get("document")?);
        let document = self.vault.open_text(&place(site, &id), &sealed)?;
        Ok((id, document))
    }
}

pub async fn insert(tx: &mut Tx, vault: &Vault, stored: &[&Write]) -> Result<()> {
    let mut rows = Vec::new();
    for write in stored {
        let (assessment, Some(document)) = (&write.assessment, &write.effects.evidence) else {
            continue;
        };
        let (site, id) = (assessment.site, &assessment.id);
        let account = (assessment.account.as_ref()).map(|it| accounts::key(vault, site, it));
        rows.push([
            site.into(),
            id.into(),
            account.into(),
            assessment.time_unix_ms.into(),
            vault.seal(&place(site, id), document.as_bytes())?.into(),
        ]);
    }
    let insert = "INSERT INTO evidence (site, assessment, account_hash, time_unix_ms, document)";
    insert_rows(tx, insert, rows, "").await.map(drop)
}

fn place(site: SiteId, id: &str) -> String {
    format!("evidence.document {} {id}", site.0)
}
