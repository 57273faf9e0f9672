//! An assessment in each vendor's words.

use kinesic_detect::{Decision, Tiers};
use serde_json::{Map, Value};
use url::Url;

use super::Assessed;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Dialect {
    Turnstile,
    Recaptcha,
    HCaptcha,
}

impl Dialect {
    /// Holds only fields and codes that the vendor has, since some clients reject any other. The
    /// mark of a test site is the exception.
    pub(super) fn reply(self, assessed: &Assessed) -> Value {
        let code = self.error_code(assessed);
        let mut reply = Map::new();
        let mut add = |name: &str, value: Value| reply.insert(name.into(), value);
        add("success", code.is_none().into());
        add("error-codes", code.as_slice().into());
        if assessed.test {
            add("test", true.into());
        }
        let token = &assessed.token;
        if token.error.is_none() {
            add("challenge_ts", self.time(token.time.as_deref()).into());
            add("hostname", token.origin.as_deref().and_then(host).into());
            let action = ("action", token.action.as_deref().into());
            let risk = effective_risk(assessed.risk, assessed.decision);
            let score = |percent: u8| ("score", (f64::from(percent) / 100.0).into());
            let own_fields = match self {
                Self::Turnstile => vec![action, ("cdata", "".into())],
                Self::Recaptcha => vec![action, score(100 - risk)],
                Self::HCaptcha => vec![score(risk)],
            };
            for (name, value) in own_fields {
                add(name, value);
            }
        }
        reply.into()
    }

    fn error_code(self, assessed: &Assessed) -> Option<&'static str> {
        Some(match (assessed.token.error.as_deref(), self) {
            (None, Self::Recaptcha) => return None,
            (None, _) if !assessed.decision.stops() => return None,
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
