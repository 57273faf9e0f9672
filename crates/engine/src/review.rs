//! The review queue: what opens a case, what closes one, and what a decision sets off.

pub mod advice;
mod case;

use kinesic_detect::Decision;
use kinesic_detect::account::State;

use crate::AssessmentRecord;
use crate::account::StateChange;
use crate::alert::{Alert, AlertCause};
use crate::outcome::{Outcome, StepUp};
use crate::record::Header;
pub use case::{CaseKind, CaseStatus, ClosedBy, Closing, Note, OperatorId, Review, ReviewCase};

/// A rule with this tag holds the visitor for review.
const HOLD_TAG: &str = "review";
/// Most challenges are never answered, and would fill the queue for ever.
pub const CHALLENGE_LAPSES_MS: u64 = 7 * 86_400_000;

/// All that a reviewer's decision commits.
pub struct Resolution<'a> {
    pub closing: Closing,
    pub note: Option<Note>,
    pub alert: Alert,
    pub consequence: Consequence<'a>,
}

pub enum Consequence<'a> {
    /// For an account's own case: its id and its new state.
    Account(&'a str, State),
    /// For an assessment's case.
    Label(Outcome),
}

/// What a change of state does to the account's own case.
pub enum AccountCase {
    Open,
    Close(Closing),
}

/// The kind of case that a verdict opens. Shadow mode holds nobody, so it opens none.
pub(crate) fn case_for(record: &AssessmentRecord) -> Option<CaseKind> {
    match record.shadow {
        Some(_) => None,
        None if record.tags.iter().any(|tag| tag == HOLD_TAG) => Some(CaseKind::Held),
        None => (record.verdict.decision == Decision::Challenge).then_some(CaseKind::Challenged),
    }
}

pub fn resolve<'a>(case: &'a ReviewCase, review: &Review<'_>) -> Resolution<'a> {
    let (operator, time_unix_ms) = (Some(review.operator), review.time_unix_ms);
    let status = CaseStatus::from(review.label);
    let approved = status == CaseStatus::Approved;
    let cause = AlertCause::ReviewDecided {
        assessment: (case.kind != CaseKind::Account).then(|| case.id.clone()),
        account: case.account.clone().or_else(|| review.account.clone()),
        approved,
        appealed: case.kind == CaseKind::Appeal,
        tags: review.tags.clone(),
    };
    Resolution {
        closing: Closing {
            operator,
            ..Closing::new(status, ClosedBy::Review, time_unix_ms)
        },
        note: review.note.map(|text| Note {
            operator,
            time_unix_ms,
            text: text.into(),
        }),
        alert: Alert {
            site: case.site,
            time_unix_ms,
            cause,
        },
        consequence: match (&case.account, approved) {
            (Some(account), true) => Consequence::Account(account, State::Trusted),
            (Some(account), false) => Consequence::Account(account, State::Suspended),
            (None, _) => Consequence::Label(Outcome::labelled(review.label, time_unix_ms)),
        },
    }
}

/// How a site's report closes the assessment's case, if it does.
///
/// A label settles any case. A step-up result settles only a challenge: an appeal may be against
/// it, and a site that holds a visitor waits for a reviewer.
pub fn settle(case: &ReviewCase, report: Outcome) -> Option<Closing> {
    let step_up = report.step_up.filter(|_| case.kind == CaseKind::Challenged);
    let (status, by) = match (report.label, step_up) {
        (Some(label), _) => (label.into(), ClosedBy::Label),
        (None, Some(StepUp::Passed)) => (CaseStatus::Approved, ClosedBy::StepUp),
        (None, Some(StepUp::Failed)) => (CaseStatus::Rejected, ClosedBy::StepUp),
        (None, Some(StepUp::Abandoned)) => (CaseStatus::Lapsed, ClosedBy::StepUp),
        (None, None) => return None,
    };
    // A visitor may pass at the second try, so a later report replaces an earlier one.
    let gives_way = |earlier: Closing| [ClosedBy::StepUp, ClosedBy::Age, by].contains(&earlier.by);
    (case.closing.is_none_or(gives_way)).then(|| Closing::new(status, by, report.time_unix_ms))
}

/// An account has an open case for as long as it is in `review`.
pub fn account_case(change: &StateChange) -> Option<AccountCase> {
    let lapse = Closing::new(CaseStatus::Lapsed, ClosedBy::Account, change.time_unix_ms);
    match (
        change.from == Some(State::Review),
        change.to == State::Review,
    ) {
        (false, true) => Some(AccountCase::Open),
        (true, false) => Some(AccountCase::Close(lapse)),
        _ => None,
    }
}

/// Only a visitor who was stopped or held has something to appeal.
pub fn may_appeal(record: &AssessmentRecord, case: Option<&ReviewCase>) -> bool {
    record.verdict.decision.stops() || case.is_some()
}

pub fn appeal_alert(assessment: &Header, time_unix_ms: u64) -> Alert {
    Alert {
        site: assessment.site,
        time_unix_ms,
        cause: AlertCause::AppealFiled {
            assessment: assessment.id.clone(),
            account: assessment.account.clone(),
        },
    }
}
