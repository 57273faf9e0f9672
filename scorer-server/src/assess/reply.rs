//! An assessment as JSON.

use kinesic_store::{Assessment, Outcome};
use kinesic_wire::{Record, VisitRecords};
use serde::Serialize;
use serde_json::{Map, Value};

use super::decide::Decided;
use super::signup::Report;
use super::token::{TokenError, TokenReport};
use crate::http::Problem;
use crate::{clock, outcome};

#[derive(Serialize)]
struct Assessed<'a> {
    id: &'a str,
    #[serde(flatten)]
    decided: &'a Decided,
    token: Token<'a>,
    facts: Report<'a>,
}

#[derive(Serialize)]
struct Token<'a> {
    valid: bool,
    error: Option<&'static str>,
    message: Option<String>,
    action: Option<&'a str>,
    origin: Option<&'a str>,
    time: Option<String>,
}

#[derive(Serialize)]
struct Stored<'a> {
    #[serde(flatten)]
    assessed: Map<String, Value>,
    time: String,
    action: Option<&'a str>,
    ip: Option<&'a str>,
    email: Option<&'a str>,
    account: Option<&'a str>,
    outcome: Option<outcome::Shown>,
    records: Vec<Record>,
    records_complete: bool,
}

/// The reply to `POST /v1/assess`.
pub(super) fn assessed(
    id: &str,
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
        id,
        decided,
        token,
        facts,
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
