//! Loads what a case of the review queue is about.

pub mod appeal;

use kinesic_detect::account::{Settings, signals};
use kinesic_engine::AssessmentRecord;
use kinesic_engine::review::advice::{self, Advice};
use kinesic_store::{Account, Named, ReviewCase, Store};
use serde_json::{Value, json};

use crate::clock;
use crate::http::Problem;

/// A case with what it is about.
pub struct Dossier {
    pub case: ReviewCase,
    pub subject: Subject,
}

pub enum Subject {
    Visit(Box<AssessmentRecord>),
    Account(Box<Account>),
}

/// A case with its notes, for an account's export.
pub async fn exported(store: &Store, case: &ReviewCase) -> Result<Value, Problem> {
    let notes = store.notes(case.site, &case.id).await?.into_iter();
    let notes = notes.map(|it| json!({ "time": clock::rfc3339(it.time_unix_ms), "text": it.text }));
    Ok(json!({ "review": {
        "id": case.id,
        "kind": case.kind.name(),
        "opened": clock::rfc3339(case.opened_unix_ms),
        "status": case.closing.map_or("open", |it| it.status.name()),
        "closed": case.closing.map(|it| clock::rfc3339(it.time_unix_ms)),
        "notes": Vec::from_iter(notes),
    }}))
}

impl Dossier {
    /// `None` if its subject has just been erased.
    pub async fn of(
        store: &Store,
        case: ReviewCase,
        settings: &Settings,
        now_unix_ms: u64,
    ) -> Result<Option<Self>, Problem> {
        let subject = match &case.account {
            Some(id) => (store.account(case.site, id, settings, now_unix_ms).await?)
                .map(|it| Subject::Account(it.into())),
            None => (store.assessment_record(case.site, &case.id).await?)
                .map(|it| Subject::Visit(it.into())),
        };
        Ok(subject.map(|subject| Self { case, subject }))
    }

    pub fn record(&self) -> Option<&AssessmentRecord> {
        match &self.subject {
            Subject::Visit(record) => Some(record),
            Subject::Account(_) => None,
        }
    }

    pub fn advice(&self) -> Advice {
        match &self.subject {
            Subject::Visit(record) => advice::on_visit(record),
            Subject::Account(account) => advice::on_account(&account.standing),
        }
    }

    /// Each reason's family and message, strongest first.
    pub fn findings(&self) -> Vec<(&str, &str)> {
        match &self.subject {
            Subject::Visit(record) => {
                let reasons = record.verdict.reasons.iter();
                reasons
                    .map(|it| (it.family.name(), it.message.as_str()))
                    .collect()
            }
            Subject::Account(account) => {
                let codes = account.standing.reasons.iter();
                codes.filter_map(|code| signals::explain(code)).collect()
            }
        }
    }
}
