//! The `outcomes` table. The ledger covers it, so a row is written only by [`report`].

use kinesic_detect::account::Settings;
use kinesic_engine::account::Draft;
use kinesic_engine::outcome::FollowUp;
use kinesic_engine::{AssessmentRecord, SiteHasher};
use kinesic_wire::SiteId;

use super::account_updates::amend;
use crate::ledger::kind;
use crate::sql::{Row, Tx, insert_rows, sql};
use crate::{Entry, Named, Outcome, Result, Sighting, Store};

/// Held to report an outcome and to delete or blank assessments, so that none is left without its
/// assessment. Verdicts do not wait for it.
pub const LOCK: &str = "outcomes";

/// What the engine needs to follow an outcome up.
#[derive(Clone, Copy)]
pub struct Labelling<'a> {
    pub record: &'a AssessmentRecord,
    pub settings: &'a Settings,
    pub hasher: &'a SiteHasher,
}

pub struct Reported {
    /// As it now stands: what a report leaves out stays as it was.
    pub outcome: Outcome,
    /// They are stored, and the counters have yet to learn of them.
    pub sightings: Vec<Sighting>,
}

impl Store {
    /// Commits a site's report with all that follows from it: the case, the account, the baseline
    /// and the abuse history. `None` if the assessment has gone.
    pub async fn report(&self, of: Labelling<'_>, outcome: Outcome) -> Result<Option<Reported>> {
        let header = &of.record.header;
        (self.commit_report(header.site, &header.id, outcome, Some(of))).await
    }

    pub(crate) async fn commit_report(
        &self,
        site: SiteId,
        id: &str,
        outcome: Outcome,
        labelling: Option<Labelling<'_>>,
    ) -> Result<Option<Reported>> {
        let mut tx = self.db.begin().await?;
        let reported = report(&mut tx, self, site, id, outcome, labelling).await?;
        if reported.is_some() {
            super::reviews::follow::outcome(&mut tx, &self.vault, site, id, outcome).await?;
        }
        tx.commit().await?;
        Ok(reported)
    }

    pub async fn outcome(&self, site: SiteId, id: &str) -> Result<Option<Outcome>> {
        let query = sql("SELECT * FROM outcomes WHERE site = $1 AND assessment = $2");
        let row = query.bind(site).bind(id).optional(&self.db).await?;
        row.map(|row| read(&row, row.get("time_unix_ms")?))
            .transpose()
    }

    /// The ids of the latest `most` assessments that have this label and still have their records.
    pub async fn labelled(
        &self,
        site: SiteId,
        label: crate::Label,
        most: u32,
    ) -> Result<Vec<String>> {
        let text = "SELECT assessment FROM outcomes WHERE site = $1 AND label = $2 AND EXISTS
                    (SELECT 1 FROM assessments
                     WHERE site = $1 AND id = outcomes.assessment AND records IS NOT NULL)
                    ORDER BY assessment DESC LIMIT $3";
        let query = sql(text).bind(site).bind(label.name()).bind(most);
        let rows = query.all(&self.db).await?;
        rows.iter().map(|row| row.get("assessment")).collect()
    }
}

/// [`Store::report`] without the case, as a step of a transaction. It appends to the ledger.
pub async fn report(
    tx: &mut Tx,
    store: &Store,
    site: SiteId,
    id: &str,
    report: Outcome,
    labelling: Option<Labelling<'_>>,
) -> Result<Option<Reported>> {
    let text = "INSERT INTO outcomes (step_up, label, time_unix_ms, site, assessment)
                SELECT $1, $2, $3, site, id FROM assessments WHERE site = $4 AND id = $5
                    AND site IN (SELECT id FROM sites)
                ON CONFLICT (site, assessment) DO UPDATE SET
                    step_up = coalesce(excluded.step_up, outcomes.step_up),
                    label = coalesce(excluded.label, outcomes.label),
                    time_unix_ms = excluded.time_unix_ms
                RETURNING *";
    tx.lock(LOCK).await?;
    if let Some(label) = report.label {
        super::tallies::relabel(tx, site, id, label).await?;
    }
    let query = sql(text)
        .bind(report.step_up.map(Named::name))
        .bind(report.label.map(Named::name))
        .bind(report.time_unix_ms)
        .bind(site)
        .bind(id);
    let Some(row) = query.optional(&mut *tx).await? else {
        return Ok(None);
    };
    let outcome = read(&row, row.get("time_unix_ms")?)?;
    let mut sightings = Vec::new();
    if let Some(of) = labelling {
        let (header, now_unix_ms) = (&of.record.header, report.time_unix_ms);
        let follow_up = FollowUp::of(of.record, report, outcome, of.settings, of.hasher);
        for amendment in follow_up.amendments {
            let change = |draft: &mut Draft| draft.amend(amendment);
            amend(tx, &store.vault, header, of.settings, now_unix_ms, change).await?;
        }
        sightings = follow_up.sightings;
        super::sightings::insert(tx, &Vec::from_iter(&sightings)).await?;
    }
    if outcome.confirms() {
        super::baselines::confirm(tx, &store.vault, site, id).await?;
    }
    store.ledger.append(tx, entry(site, id, outcome)).await?;
    Ok(Some(Reported { outcome, sightings }))
}

/// Those of the assessments that these rows name by `site` and `id`.
pub async fn remove(tx: &mut Tx, assessments: &[Row]) -> Result<()> {
    let delete = "DELETE FROM outcomes WHERE (site, assessment) IN (SELECT column1, column2 FROM (";
    delete_of(tx, delete, assessments).await
}

/// `delete` ends where the list of sites and ids begins.
pub async fn delete_of(tx: &mut Tx, delete: &'static str, assessments: &[Row]) -> Result<()> {
    let key = |row: &Row| Ok([row.get("site")?, row.get("id")?]);
    let keys = assessments.iter().map(key).collect::<Result<_>>()?;
    insert_rows(tx, delete, keys, ") AS gone)").await.map(drop)
}

pub fn entry(site: SiteId, id: &str, outcome: Outcome) -> Entry {
    describe(outcome).site(site).about(id)
}

pub fn is_described(outcome: Outcome, detail: &str) -> bool {
    describe(outcome).has_detail(detail)
}

/// From a row of assessments that has the outcome's time as `reported_unix_ms`.
pub fn read_joined(row: &Row) -> Result<Option<Outcome>> {
    let time_unix_ms: Option<u64> = row.get("reported_unix_ms")?;
    time_unix_ms.map(|time| read(row, time)).transpose()
}

fn describe(outcome: Outcome) -> Entry {
    Entry::new(kind::OUTCOME)
        .word("step_up", outcome.step_up.map(Named::name))
        .word("label", outcome.label.map(Named::name))
        .number("reported_unix_ms", outcome.time_unix_ms)
}

fn read(row: &Row, time_unix_ms: u64) -> Result<Outcome> {
    Ok(Outcome {
        step_up: row.named("step_up")?,
        label: row.named("label")?,
        time_unix_ms,
    })
}
