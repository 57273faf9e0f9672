//! What people do to a case. Each is one transaction, with its label, alert and ledger entry.

use kinesic_detect::account::State;

use super::{close, lock, notes};
use crate::sql::sql;
use crate::tables::{alerts, outcomes};
use crate::{
    Alert, AlertCause, Assessment, CaseKind, CaseStatus, ClosedBy, Closing, Entry, Named, Note,
    Outcome, Result, Review, ReviewCase, Store,
};

impl Store {
    /// False, with nothing changed, if the case has been closed or appealed since it was read.
    pub async fn decide_case(&self, case: &ReviewCase, review: Review<'_>) -> Result<bool> {
        let (site, id, time_unix_ms) = (case.site, case.id.as_str(), review.time_unix_ms);
        let (status, operator) = (CaseStatus::from(review.label), Some(review.operator));
        let closing = Closing {
            status,
            by: ClosedBy::Review,
            operator,
            time_unix_ms,
        };
        let claim = close(site, closing, "id = $6 AND kind = $7")
            .bind(id)
            .bind(case.kind.name());
        let mut tx = self.db.begin().await?;
        lock(&mut tx, site).await?;
        if claim.run(&mut tx).await? == 0 {
            return Ok(false);
        }
        if let Some(text) = review.note.map(String::from) {
            notes::add(
                &mut tx,
                &self.vault,
                site,
                id,
                &Note {
                    operator,
                    time_unix_ms,
                    text,
                },
            )
            .await?;
        }
        alerts::queue(&mut tx, &self.vault, &[&decided(case, &review)]).await?;
        if let Some(account) = &case.account {
            let state = if status == CaseStatus::Approved {
                State::Trusted
            } else {
                State::Suspended
            };
            self.rule_account(&mut tx, site, account, state, review.settings, time_unix_ms)
                .await?;
        } else {
            let outcome = Outcome {
                step_up: None,
                label: Some(review.label),
                time_unix_ms,
            };
            outcomes::report(&mut tx, self, site, id, outcome).await?;
        }
        let entry = (Entry::new("review_decided")
            .at(time_unix_ms)
            .site(site)
            .about(id))
        .word("case", case.kind.name())
        .word("status", status.name())
        .number("operator", operator);
        self.ledger.append(&mut tx, entry).await?;
        tx.commit().await?;
        Ok(true)
    }

    /// Opens the assessment's case, even a closed one, as an appeal. A second appeal does nothing.
    pub async fn file_appeal(
        &self,
        assessment: &Assessment,
        message: Option<String>,
        time_unix_ms: u64,
    ) -> Result<()> {
        let (site, id) = (assessment.site, assessment.id.as_str());
        let text = "INSERT INTO review_cases (opened_unix_ms, kind, status, site, id)
                    SELECT $1, 'appeal', 'open', site, id FROM assessments WHERE site = $2 AND id = $3
                    ON CONFLICT (site, id) DO UPDATE SET opened_unix_ms = $1, kind = 'appeal',
                        status = 'open', closed_unix_ms = NULL, closed_by = NULL, operator = NULL
                    WHERE review_cases.kind <> 'appeal'";
        let mut tx = self.db.begin().await?;
        lock(&mut tx, site).await?;
        if sql(text)
            .bind(time_unix_ms)
            .bind(site)
            .bind(id)
            .run(&mut tx)
            .await?
            == 0
        {
            return Ok(());
        }
        if let Some(text) = message {
            notes::add(
                &mut tx,
                &self.vault,
                site,
                id,
                &Note {
                    operator: None,
                    time_unix_ms,
                    text,
                },
            )
            .await?;
        }
        let cause = AlertCause::AppealFiled {
            assessment: id.into(),
            account: assessment.account.clone(),
        };
        alerts::queue(
            &mut tx,
            &self.vault,
            &[&Alert {
                site,
                time_unix_ms,
                cause,
            }],
        )
        .await?;
        let entry = Entry::new("appeal_filed").at(time_unix_ms).site(site);
        self.ledger.append(&mut tx, entry.about(id)).await?;
        tx.commit().await
    }
}

fn decided(case: &ReviewCase, review: &Review<'_>) -> Alert {
    Alert {
        site: case.site,
        time_unix_ms: review.time_unix_ms,
        cause: AlertCause::ReviewDecided {
            assessment: (case.kind != CaseKind::Account).then(|| case.id.clone()),
            account: case.account.clone().or_else(|| review.account.clone()),
            approved: CaseStatus::from(review.label) == CaseStatus::Approved,
            appealed: case.kind == CaseKind::Appeal,
            tags: review.tags.clone(),
        },
    }
}
