//! An assessment as JSON.

use kinesic_detect::facts::Transaction;
use kinesic_store::{Assessment, Outcome};
use kinesic_wire::{Record, VisitRecords};
use serde::Serialize;
use serde_json::{Map, Value};
use utoipa::ToSchema;

use super::Case;
use super::decide::Decided;
use super::signup::Report;
use super::token::{TokenError, TokenReport};
use crate::http::Problem;
use crate::{clock, outcome};

#[derive(Serialize, ToSchema)]
pub struct Assessed<'a> {
    /// For `GET /v1/assessments/{id}`.
    id: &'a str,
    #[serde(flatten)]
    #[schema(value_type = Decided)]
    decided: &'a Decided,
    token: Token<'a>,
    facts: Report<'a>,
    /// As sent, with the currency in capitals.
    transaction: Option<&'a Transaction>,
    /// The path of the signed evidence document. Null without a `transaction`.
    evidence: Option<String>,
}

#[derive(Serialize, ToSchema)]
struct Token<'a> {
    /// Whether this call accepted and spent the token.
    valid: bool,
    /// Why not, as a stable code.
    error: Option<&'static str>,
    /// Why not, in words.
    message: Option<String>,
    /// What the token was made for. Null unless it is valid, `reused` or `wrong_action`.
    action: Option<&'a str>,
    /// Where it was made. Null when `action` is.
    origin: Option<&'a str>,
    /// When it was made. Null when `action` is.
    #[schema(format = DateTime)]
    time: Option<String>,
}

#[derive(Serialize, ToSchema)]
#[schema(as = StoredAssessment)]
pub struct Stored<'a> {
    #[serde(flatten)]
    #[schema(value_type = Assessed)]
    assessed: Map<String, Value>,
    /// RFC 3339, in UTC.
    #[schema(format = DateTime)]
    time: String,
    /// The request's, or else the token's.
    action: Option<&'a str>,
    /// As sent, in its canonical form. Null once it expires.
    ip: Option<&'a str>,
    /// As sent.
    email: Option<&'a str>,
    /// As sent.
    account: Option<&'a str>,
    /// What you reported.
    outcome: Option<outcome::Shown>,
    /// What was judged. Each has one key, its kind: `{"click": {…}}`. Empty for a refused token, and once they expire.
    #[schema(value_type = Vec<Object>)]
    records: Vec<Record>,
    /// False if records were lost or thinned away, or the token was refused.
    records_complete: bool,
}

/// The reply to `POST /v1/assess`.
pub(super) fn assessed(
    case: &Case<'_>,
    decided: &Decided,
    report: &TokenReport,
    facts: Report<'_>,
) -> Result<String, Problem> {
    let token = Token {
        valid: report.error.is_none(),
        error: report.error.map(TokenError::code),
        message: report.error.map(|error| error.to_string()),
        action: report.action.as_deref(),
        origin: report.origin.as_deref(),
        time: report.made_unix_ms.map(clock::rfc3339),
    };
    serde_json::to_string(&Assessed {
        id: &case.id,
        decided,
        token,
        facts,
        transaction: case.request.transaction.as_ref(),
        evidence: case.document_path(),
    })
    .map_err(Problem::internal)
}

/// The reply to `GET /v1/assessments/{id}`.
pub fn stored(assessment: &Assessment, outcome: Option<Outcome>) -> Result<String, Problem> {
    let visit = VisitRecords::decode(&assessment.records).map_err(Problem::internal)?;
    let stored = Stored {
        assessed: serde_json::from_str(&assessment.reply).map_err(Problem::internal)?,
        time: clock::rfc3339(assessment.time_unix_ms),
        action: assessment.action.as_deref(),
        ip: assessment.ip.as_deref(),
        email: assessment.email.as_deref(),
        account: assessment.account.as_deref(),
        outcome: outcome.map(Into::into),
        records: visit.records,
        records_complete: visit.complete,
    };
    serde_json::to_string(&stored).map_err(Problem::internal)
}
