//! The `outcomes` table.

use kinesic_wire::SiteId;

use crate::sql::{Row, sql};
use crate::{Named, Outcome, Result, Store};

impl Store {
    /// What the report leaves out stays as it was. Returns the outcome as it now stands, or `None`
    /// if the site has no such assessment.
    pub async fn report_outcome(
        &self,
        site: SiteId,
        id: &str,
        report: Outcome,
    ) -> Result<Option<Outcome>> {
        let text = "INSERT INTO outcomes (step_up, label, time_unix_ms, site, assessment)
                    SELECT $1, $2, $3, site, id FROM assessments WHERE site = $4 AND id = $5
                    ON CONFLICT (site, assessment) DO UPDATE SET
                        step_up = coalesce(excluded.step_up, outcomes.step_up),
                        label = coalesce(excluded.label, outcomes.label),
                        time_unix_ms = excluded.time_unix_ms
                    RETURNING *";
        let mut tx = self.db.begin().await?;
        let row = sql(text)
            .bind(report.step_up.map(Named::name))
            .bind(report.label.map(Named::name))
            .bind(report.time_unix_ms)
            .bind(site)
            .bind(id)
            .optional(&mut tx)
            .await?;
        tx.commit().await?;
        row.as_ref().map(read).transpose()
    }

    pub async fn outcome(&self, site: SiteId, id: &str) -> Result<Option<Outcome>> {
        let query = sql("SELECT * FROM outcomes WHERE site = $1 AND assessment = $2");
        let row = query.bind(site).bind(id).optional(&self.db).await?;
        row.as_ref().map(read).transpose()
    }
}

fn read(row: &Row) -> Result<Outcome> {
    Ok(Outcome {
        step_up: row.named("step_up")?,
        label: row.named("label")?,
        time_unix_ms: row.get("time_unix_ms")?,
    })
}
