//! What people do to a case. Each is one transaction, with its label, alert and ledger entry.

use kinesic_engine::record::Header;
use kinesic_engine::review::{self, Consequence};

use super::{close, lock, notes};
use crate::sql::sql;
use crate::tables::{alerts, outcomes};
use crate::{Entry, Labelling, Named, Note, Result, Review, ReviewCase, Sighting, Store};

impl Store {
    /// `labelling` is for an assessment's case. Returns the sightings that the counters have yet to
    /// learn of, or `None`, with nothing changed, if the case was closed or appealed since it was read.
    pub async fn resolve_case(
        &self,
        case: &ReviewCase,
        review: Review<'_>,
        labelling: Option<Labelling<'_>>,
    ) -> Result<Option<Vec<Sighting>>> {
        let (site, id, time_unix_ms) = (case.site, case.id.as_str(), review.time_unix_ms);
        let resolution = review::resolve(case, &review);
        let claim = close(site, resolution.closing, "id = $6 AND kind = $7");
        let mut tx = self.db.begin().await?;
        lock(&mut tx, site).await?;
        if claim.bind(id).bind(case.kind.name()).run(&mut tx).await? == 0 {
            return Ok(None);
        }
        if let Some(note) = &resolution.note {
            notes::add(&mut tx, &self.vault, site, id, note).await?;
        }
        alerts::queue(&mut tx, &self.vault, &[&resolution.alert]).await?;
        let mut reported = None;
        match resolution.consequence {
            Consequence::Account(account, state) => {
                let settings = review.settings;
                (self.rule_account(&mut tx, site, account, state, settings, time_unix_ms)).await?;
            }
            Consequence::Label(outcome) => {
                reported = outcomes::report(&mut tx, self, site, id, outcome, labelling).await?;
            }
        }
        let entry = Entry::new("review_decided").at(time_unix_ms).site(site);
        let entry = (entry.about(id).word("case", case.kind.name()))
            .word("status", resolution.closing.status.name())
            .number("operator", review.operator);
        self.ledger.append(&mut tx, entry).await?;
        tx.commit().await?;
        Ok(Some(reported.map(|it| it.sightings).unwrap_or_default()))
    }

    /// Opens the assessment's case, even a closed one, as an appeal. A second appeal does nothing.
    pub async fn appeal(
        &self,
        assessment: &Header,
        message: Option<String>,
        time_unix_ms: u64,
    ) -> Result<()> {
        let (site, id) = (assessment.site, assessment.id.as_str());
        let text = "INSERT INTO review_cases (opened_unix_ms, kind, status, site, id)
                    SELECT $1, 'appeal', 'open', site, id FROM assessments WHERE site = $2 AND id = $3
                    ON CONFLICT (site, id) DO UPDATE SET opened_unix_ms = $1, kind = 'appeal',
                        status = 'open', closed_unix_ms = NULL, closed_by = NULL, operator = NULL
                    WHERE review_cases.kind <> 'appeal'";
        let open = sql(text).bind(time_unix_ms).bind(site).bind(id);
        let mut tx = self.db.begin().await?;
        lock(&mut tx, site).await?;
        if open.run(&mut tx).await? == 0 {
            return Ok(());
        }
        if let Some(text) = message {
            let note = Note {
                operator: None,
                time_unix_ms,
                text,
            };
            notes::add(&mut tx, &self.vault, site, id, &note).await?;
        }
        let alert = review::appeal_alert(assessment, time_unix_ms);
        alerts::queue(&mut tx, &self.vault, &[&alert]).await?;
        let entry = Entry::new("appeal_filed").at(time_unix_ms).site(site);
        self.ledger.append(&mut tx, entry.about(id)).await?;
        tx.commit().await
    }
}
