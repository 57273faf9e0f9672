//! What the evidence document of an assessment says.

use kinesic_detect::signing::Signing;
use serde_json::{Value, json};

use super::rfc3339;
use crate::{AssessmentRecord, Visit};

const FORMAT: u8 = 1;

/// `None` without a transaction. A document may outlive its assessment, so it has no address and
/// no message.
pub fn claims(
    record: &AssessmentRecord,
    visit: Option<&Visit>,
    site_name: &str,
    sitekey: &str,
) -> Option<Value> {
    let (header, facts, verdict) = (&record.header, &record.facts, &record.verdict);
    let transaction = facts.transaction.as_ref()?;
    let signing = visit.map(|it| Signing::latest(&it.records.records, &it.earlier_tokens_ms));
    Some(json!({
        "format": FORMAT,
        "iss": sitekey,
        "jti": header.id,
        "iat": header.time_unix_ms / 1000,
        "time": rfc3339(header.time_unix_ms),
        "site": site_name,
        "account": header.account,
        "transaction": transaction,
        "risk": verdict.risk,
        "decision": verdict.decision,
        "reasons": Vec::from_iter(verdict.reasons.iter().map(|it| &it.code)),
        "takeover": record.takeover,
        "tags": record.tags,
        "shadow": record.shadow,
        "policy": record.policy,
        "model": header.model,
        "token": record.token,
        "test": record.test,
        "degraded": record.degraded,
        "country": facts.ip.as_ref().and_then(|it| it.country.as_ref()),
        "device": facts.device.as_ref().map(|it| &it.id),
        "review_ms": signing.as_ref().and_then(|it| Some(it.review?.review_ms)),
        "signature_strokes": signing.map_or(0, |it| it.strokes.len()),
    }))
}
