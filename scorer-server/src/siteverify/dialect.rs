//! An assessment in each vendor's words.

use kinesic_detect::{Decision, Tiers};
use kinesic_engine::AssessmentRecord;
use serde::Serialize;
use url::Url;
use utoipa::ToSchema;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Dialect {
    Turnstile,
    Recaptcha,
    HCaptcha,
}

// Holds only fields and codes that the vendor has, since some clients reject any other. The mark
// of a test site is the exception.
#[derive(Default, Serialize, ToSchema)]
pub struct Siteverified {
    /// Whether to let the form through. For reCAPTCHA, only whether the token is valid.
    success: bool,
    /// In the vendor's words.
    #[serde(rename = "error-codes")]
    error_codes: Vec<&'static str>,
    /// When the token was made.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(format = DateTime)]
    challenge_ts: Option<String>,
    /// Of the page that made the token.
    #[serde(skip_serializing_if = "Option::is_none")]
    hostname: Option<String>,
    /// What the token was made for.
    #[serde(skip_serializing_if = "Option::is_none")]
    action: Option<String>,
    /// Always empty.
    #[serde(skip_serializing_if = "Option::is_none")]
    cdata: Option<String>,
    /// For reCAPTCHA 1 is a person, and for hCaptcha a bot.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(minimum = 0, maximum = 1)]
    score: Option<f64>,
    /// True for a test site, and otherwise absent.
    #[serde(skip_serializing_if = "Option::is_none")]
    test: Option<bool>,
}

impl Siteverified {
    pub fn of(error_codes: &[&'static str]) -> Self {
        Self {
            success: error_codes.is_empty(),
            error_codes: error_codes.into(),
            ..Self::default()
        }
    }
}

impl Dialect {
    pub fn reply(self, record: &AssessmentRecord) -> Siteverified {
        let (token, verdict) = (&record.token, &record.verdict);
        let mut reply = Siteverified::of(self.error_code(record).as_slice());
        reply.test = record.test.then_some(true);
        if token.valid {
            reply.challenge_ts = self.time(token.time.as_deref());
            reply.hostname = token.origin.as_deref().and_then(host);
            let risk = effective_risk(verdict.risk, verdict.decision);
            let (action, score) = (token.action.clone(), |percent| {
                Some(f64::from(percent) / 100.0)
            });
            match self {
                Self::Turnstile => (reply.action, reply.cdata) = (action, Some(String::new())),
                Self::Recaptcha => (reply.action, reply.score) = (action, score(100 - risk)),
                Self::HCaptcha => reply.score = score(risk),
            }
        }
        reply
    }

    fn error_code(self, record: &AssessmentRecord) -> Option<&'static str> {
        Some(match (record.token.error.as_deref(), self) {
            (None, Self::Recaptcha) => return None,
            (None, _) if !record.verdict.decision.stops() => return None,
            (Some("missing"), _) => "missing-input-response",
            (Some("reused"), Self::HCaptcha) => "already-seen-response",
            (Some("expired" | "ticket_expired"), Self::HCaptcha) => "expired-input-response",
            (Some("reused" | "expired" | "ticket_expired"), _) => "timeout-or-duplicate",
            _ => "invalid-input-response",
        })
    }

    /// reCAPTCHA's clients parse whole seconds.
    fn time(self, rfc3339: Option<&str>) -> Option<String> {
        match (self, rfc3339?.split_once('.')) {
            (Self::Recaptcha, Some((seconds, _))) => Some(format!("{seconds}Z")),
            _ => rfc3339.map(String::from),
        }
    }
}

/// A score is all that a reCAPTCHA backend judges, so it must carry what the policy decided.
fn effective_risk(risk: u8, decision: Decision) -> u8 {
    let tiers = Tiers::default();
    match decision {
        Decision::Allow => risk.min(tiers.monitor - 1),
        // Short of an even score, which `score > 0.5` would refuse.
        Decision::Monitor => risk.clamp(tiers.monitor, tiers.challenge - 2),
        Decision::Challenge => risk.clamp(tiers.challenge, tiers.block - 1),
        Decision::Block => risk.clamp(tiers.block, 100),
    }
}

fn host(origin: &str) -> Option<String> {
    Url::parse(origin).ok()?.host_str().map(String::from)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_threshold_of_one_half_agrees_with_the_decision_at_any_risk() {
        use Decision::{Allow, Block, Challenge, Monitor};
        for decision in [Allow, Monitor, Challenge, Block] {
            for risk in 0..=100 {
                let effective = effective_risk(risk, decision);
                assert_ne!(effective, 50);
                assert_eq!(effective > 50, decision.stops(), "{decision:?} at {risk}");
            }
        }
        assert_eq!(effective_risk(63, Challenge), 63);
    }
}
