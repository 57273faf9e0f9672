//! The review queue: what a case is about, what to advise, and deciding it.

mod advice;
pub mod appeal;

use kinesic_detect::Decision;
use kinesic_detect::account::signals;
use kinesic_store::{
    Account, Assessment, CaseKind, Label, Named, OperatorId, Review, ReviewCase, Store,
};
use serde_json::{Value, json};

use crate::http::Problem;
use crate::replay::Answer;
use crate::state::State;
use crate::{accounts, clock, outcome};
pub use advice::Advice;

/// A rule with this tag holds the visitor for review.
pub const HOLD_TAG: &str = "review";
/// Most challenges are never answered, and would fill the queue for ever.
pub const CHALLENGE_LAPSES_MS: u64 = 7 * 86_400_000;

/// A case with what it is about.
pub struct Dossier {
    pub case: ReviewCase,
    pub subject: Subject,
}

pub enum Subject {
    Visit(Box<Assessment>, Box<Answer>),
    Account(Box<Account>),
}

/// The kind of case that a verdict opens.
pub fn case_for(decision: Decision, tags: &[String]) -> Option<CaseKind> {
    let is_held = tags.iter().any(|tag| tag == HOLD_TAG);
    let challenged = (decision == Decision::Challenge).then_some(CaseKind::Challenged);
    is_held.then_some(CaseKind::Held).or(challenged)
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
        state: &State,
        case: ReviewCase,
        now_unix_ms: u64,
    ) -> Result<Option<Self>, Problem> {
        let subject = match &case.account {
            Some(id) => {
                let settings = accounts::settings(state, case.site);
                let account = state.store.account(case.site, id, &settings, now_unix_ms);
                account.await?.map(|it| Subject::Account(it.into()))
            }
            None => (state.store.assessment(case.site, &case.id).await?)
                .and_then(|it| Some((Answer::of(&it)?, it)))
                .map(|(answer, it)| Subject::Visit(it.into(), answer.into())),
        };
        Ok(subject.map(|subject| Self { case, subject }))
    }

    pub fn advice(&self) -> Advice {
        match &self.subject {
            Subject::Visit(_, answer) => advice::on_visit(answer),
            Subject::Account(account) => advice::on_account(&account.standing),
        }
    }

    /// Each reason's family and message, strongest first.
    pub fn findings(&self) -> Vec<(&str, &str)> {
        match &self.subject {
            Subject::Visit(_, answer) => {
                let reasons = answer.verdict.reasons.iter();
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

    /// False if another decision, or an appeal, came first.
    pub async fn decide(
        &self,
        state: &State,
        operator: OperatorId,
        approves: bool,
        note: Option<&str>,
    ) -> Result<bool, Problem> {
        let (was_stopped, account, tags) = match &self.subject {
            Subject::Visit(it, answer) => (
                answer.verdict.decision.stops(),
                it.account.clone(),
                answer.tags.clone(),
            ),
            Subject::Account(_) => Default::default(),
        };
        let label = match (approves, was_stopped) {
            (true, true) => Label::FalsePositive,
            (true, false) => Label::Legitimate,
            (false, _) => Label::Fraud,
        };
        let settings = &accounts::settings(state, self.case.site);
        let time_unix_ms = clock::now_unix_ms();
        let review = Review {
            operator,
            label,
            note,
            account,
            tags,
            settings,
            time_unix_ms,
        };
        let is_decided = state.store.decide_case(&self.case, review).await?;
        if let (true, Subject::Visit(it, _)) = (is_decided, &self.subject) {
            // The decision stands, so the reviewer must not be told that it failed.
            if let Err(cause) = outcome::follow_label(state, it.site, &it.id, Some(label)).await {
                tracing::error!(%cause, id = it.id, "cannot count a review's label");
            }
        }
        Ok(is_decided)
    }
}
