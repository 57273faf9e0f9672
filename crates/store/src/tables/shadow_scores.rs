//! The `shadow_scores` table. A row comes and goes with its assessment.

use kinesic_wire::SiteId;

use super::group_commit::Write;
use crate::sql::{Row, Tx, Value, insert_rows, sql};
use crate::{Result, ShadowCount, Store};

impl Store {
    /// Over the latest `most` visits that the model scored in shadow.
    pub async fn shadow_counts(
        &self,
        site: SiteId,
        model: &str,
        most: u32,
    ) -> Result<Vec<ShadowCount>> {
        let text = "SELECT label, stops, stops_in_force, count(*) AS visits
                    FROM (SELECT assessment, stops, stops_in_force FROM shadow_scores
                          WHERE site = $1 AND model = $2
                          ORDER BY assessment DESC LIMIT $3) AS latest
                    LEFT JOIN outcomes ON site = $1 AND outcomes.assessment = latest.assessment
                    GROUP BY label, stops, stops_in_force";
        let read = |row: &Row| {
            Ok(ShadowCount {
                label: row.named("label")?,
                shadow_stops: row.get("stops")?,
                in_force_stops: row.get("stops_in_force")?,
                visits: row.get("visits")?,
            })
        };
        let query = sql(text).bind(site).bind(model).bind(most);
        query.all(&self.db).await?.iter().map(read).collect()
    }
}

pub async fn insert(tx: &mut Tx, stored: &[&Write]) -> Result<()> {
    let row = |write: &&Write| -> Option<[Value; 7]> {
        let (of, score) = (&write.assessment, write.effects.shadow_score.as_ref()?);
        Some([
            of.site.into(),
            (&of.id).into(),
            (&score.model).into(),
            score.shadow.risk.into(),
            score.shadow.stops.into(),
            score.in_force.risk.into(),
            score.in_force.stops.into(),
        ])
    };
    let into = "INSERT INTO shadow_scores
                (site, assessment, model, risk, stops, risk_in_force, stops_in_force)";
    let rows = stored.iter().filter_map(row).collect();
    insert_rows(tx, into, rows, "").await.map(drop)
}

/// `assessments` have `site` and `id`.
pub async fn remove(tx: &mut Tx, assessments: &[Row]) -> Result<()> {
    let delete = "DELETE FROM shadow_scores WHERE (site, assessment) IN
                  (SELECT column1, column2 FROM (";
    super::outcomes::delete_of(tx, delete, assessments).await
}
