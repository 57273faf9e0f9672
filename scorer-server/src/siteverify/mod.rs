//! The siteverify protocol of Turnstile, reCAPTCHA v3 and hCaptcha, as a front for `assess`.

mod dialect;
mod parameters;

use kinesic_engine::AssessmentRecord;
use kinesic_intel::parse_ip;
use serde_json::json;

use crate::assess::Assessor;
use crate::clock;
use crate::http::Problem;
use crate::sites::Directory;
pub use dialect::{Dialect, Siteverified};
pub use parameters::SiteverifyRequest;

/// The record, or the vendor's codes for what was wrong with the call. Fails only if the scorer does.
pub async fn verify(
    sites: &Directory,
    assessor: &Assessor,
    dialect: Dialect,
    request: SiteverifyRequest,
) -> Result<Result<AssessmentRecord, &'static [&'static str]>, Problem> {
    let Some(secret) = &request.secret else {
        return Ok(Err(match request.response {
            Some(_) => &["missing-input-secret"],
            None => &["missing-input-secret", "missing-input-response"],
        }));
    };
    let Some(site) = sites.by_secret(secret).await? else {
        return Ok(Err(&["invalid-input-secret"]));
    };
    if dialect == Dialect::HCaptcha && request.sitekey.is_some_and(|key| key != site.sitekey) {
        return Ok(Err(&["sitekey-secret-mismatch"]));
    }
    // Libraries send "None", "undefined" or a whole forwarding chain, and the vendors let it pass.
    let ip = request.remoteip.and_then(|ip| parse_ip(&ip).ok());
    let body = json!({ "token": request.response, "ip": ip }).to_string();
    // The other vendors have no such parameter, so there it can only have come with the token.
    let key = request
        .idempotency_key
        .filter(|_| dialect == Dialect::Turnstile);
    let (key, now_unix_ms) = (key.unwrap_or_default(), clock::now_unix_ms());
    let record = assessor.assess_once(&site, body.as_bytes(), key.as_bytes(), now_unix_ms);
    record.await.map(Ok)
}
