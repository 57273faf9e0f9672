//! The siteverify protocol of Turnstile, reCAPTCHA v3 and hCaptcha, as a front for `assess`.

mod dialect;
mod parameters;

use kinesic_detect::Decision;
use kinesic_intel::parse_ip;
use serde::Deserialize;
use serde_json::{Value, json};

use crate::assess::retry;
use crate::clock;
use crate::http::Problem;
use crate::state::State;
pub use dialect::Dialect;
pub use parameters::Parameters;

pub struct Answer {
    pub body: Value,
    /// Absent if the call got no further than its parameters.
    pub assessed: Option<Assessed>,
}

/// The part of an assessment that the dialects can express.
#[derive(Deserialize)]
pub struct Assessed {
    pub id: String,
    pub decision: Decision,
    risk: u8,
    #[serde(default)]
    test: bool,
    token: Token,
}

#[derive(Deserialize)]
struct Token {
    error: Option<String>,
    action: Option<String>,
    origin: Option<String>,
    time: Option<String>,
}

/// Fails only if the scorer does: the caller's faults are answers.
pub async fn verify(
    state: &State,
    dialect: Dialect,
    parameters: &Parameters,
) -> Result<Answer, Problem> {
    if parameters.conflict() {
        return Ok(Answer::refused(&["bad-request"]));
    }
    let token = parameters.get("response");
    let Some(secret) = parameters.get("secret") else {
        return Ok(match token {
            Some(_) => Answer::refused(&["missing-input-secret"]),
            None => Answer::refused(&["missing-input-secret", "missing-input-response"]),
        });
    };
    let Some(site) = state.sites.by_secret(secret).await? else {
        return Ok(Answer::refused(&["invalid-input-secret"]));
    };
    let sitekey = parameters.get("sitekey");
    if dialect == Dialect::HCaptcha && sitekey.is_some_and(|key| key != site.sitekey) {
        return Ok(Answer::refused(&["sitekey-secret-mismatch"]));
    }
    // Libraries send "None", "undefined" or a whole forwarding chain, and the vendors let it pass.
    let ip = parameters.get("remoteip").and_then(|ip| parse_ip(ip).ok());
    let request = json!({ "token": token, "ip": ip }).to_string();
    // The other vendors have no such parameter, so there it can only have come with the token.
    let key = (parameters.get("idempotency_key"))
        .filter(|_| dialect == Dialect::Turnstile)
        .unwrap_or_default();
    let now_unix_ms = clock::now_unix_ms();
    let reply = retry::assess_once(
        state,
        &site,
        request.as_bytes(),
        key.as_bytes(),
        now_unix_ms,
    );
    let assessed = serde_json::from_str(&reply.await?).map_err(Problem::internal)?;
    Ok(Answer {
        body: dialect.reply(&assessed),
        assessed: Some(assessed),
    })
}

impl Answer {
    pub fn refused(codes: &[&str]) -> Self {
        Self {
            body: json!({ "success": false, "error-codes": codes }),
            assessed: None,
        }
    }
}
