//! The decision to recommend. Where the evidence would not stop a visitor by itself, it approves:
//! turning a person away is the worse fault.

use kinesic_detect::account::Standing;
use kinesic_detect::{Family, Tiers, combine};

use crate::AssessmentRecord;

/// What a slow connection, an ad blocker or a second click causes too.
const INNOCENT_TOKEN_ERRORS: [&str; 5] = [
    "missing",
    "expired",
    "reused",
    "ticket_expired",
    "wrong_action",
];

pub struct Advice {
    pub approves: bool,
    /// Whole sentences.
    pub why: String,
}

pub fn on_visit(record: &AssessmentRecord) -> Advice {
    let verdict = &record.verdict;
    let is_telling = |code: &str| code != combine::UNKNOWN.code && code != "token_refused";
    let strongest = verdict.reasons.iter().find(|it| is_telling(&it.code));
    let finding = strongest.map_or("", |it| &it.message);
    let token_error = record.token.error.as_deref();
    let takeover_risk = record.takeover.as_ref().and_then(|it| it.risk);
    let (approves, why) = match token_error {
        _ if record.policy.decided_by.starts_with("deny.") => (false, "The visitor is on this site's deny list.".into()),
        _ if record.policy.decided_by.starts_with("allow.") => (true, "The visitor is on this site's allow list.".into()),
        Some(code) if !INNOCENT_TOKEN_ERRORS.contains(&code) => (false, "The token is not one that this site's pages make.".into()),
        _ if evidence(record) >= f64::from(combine::STOP) => (false, format!("The evidence is enough to stop a visitor. {finding}")),
        _ if takeover_risk >= Some(Tiers::default().challenge) => (false, "The visit was unlike the account's owner. Approve only once the owner confirms it: approving teaches the baseline.".into()),
        Some(_) => (true, "The token could not be used, as also happens to people, and little else speaks against the visitor.".into()),
        None if verdict.risk < Tiers::default().challenge => (true, "The visit's own risk is low: only the policy brought it here.".into()),
        None => (true, "The visit showed too little to judge, as with autofill or a screen reader, and little speaks against it.".into()),
    };
    Advice { approves, why }
}

/// A humanness of one half is that of an account of which nothing is known.
pub fn on_account(standing: &Standing) -> Advice {
    let (humanness, approves) = (standing.humanness, standing.humanness >= 0.5);
    let parts = [standing.parts.api, standing.parts.navigation];
    let runs_a_program = parts.into_iter().flatten().any(|part| part < 0.5);
    let why = match approves {
        true if runs_a_program => format!(
            "Some of its calls or pages look like a program's, but a person seems to be behind \
             it: its humanness is {humanness:.2}. Reject it if the site allows no such use."
        ),
        true => format!(
            "On the whole it does not behave like a program: its humanness is {humanness:.2}."
        ),
        false => format!(
            "It behaves more like a program than a person: its humanness is {humanness:.2}."
        ),
    };
    Advice { approves, why }
}

/// With a refused token nothing of the page is known, and the refusal itself is no evidence here.
fn evidence(record: &AssessmentRecord) -> f64 {
    let families = record.verdict.families.iter();
    let is_refused = record.token.error.is_some();
    let counted = families.filter(|(family, _)| !is_refused || **family != Family::Integrity);
    combine::total(
        &counted
            .map(|(family, it)| (*family, it.evidence as f32))
            .collect(),
    )
    .into()
}

#[cfg(test)]
mod tests {
    use kinesic_detect::account::{ActivitySummary, Settings, judge};
    use serde_json::{Value, json};

    use super::*;

    fn approves(families: Value, token_error: Option<&str>, decided_by: &str) -> bool {
        let families = families.as_object().unwrap().iter();
        let families = serde_json::Map::from_iter(
            families.map(|(name, it)| (name.clone(), json!({ "evidence": it }))),
        );
        let reply = json!({
            "risk": 55, "decision": "challenge", "reasons": [], "families": families,
            "token": { "valid": token_error.is_none(), "error": token_error },
            "policy": { "version": 0, "decided_by": decided_by, "rules": [] },
        });
        on_visit(&AssessmentRecord::from_reply(&reply.to_string()).unwrap()).approves
    }

    #[test]
    fn a_lack_of_evidence_is_no_reason_to_reject() {
        assert!(approves(json!({}), None, "tiers"));
        assert!(approves(json!({ "network": 1.5 }), None, "tiers"));
        assert!(approves(
            json!({ "integrity": 5 }),
            Some("missing"),
            "tiers"
        ));
    }

    #[test]
    fn a_person_who_is_unlike_the_owner_is_not_approved() {
        for (risk, approves) in [(json!(90), false), (json!(10), true), (json!(null), true)] {
            let reply = json!({
                "risk": 55, "decision": "challenge", "reasons": [], "families": {}, "token": {"valid": true},
                "takeover": {"risk": risk, "learning": false, "visits": 5, "parts": {}, "bot_risk": 5},
            });
            let advice = on_visit(&AssessmentRecord::from_reply(&reply.to_string()).unwrap());
            assert_eq!(advice.approves, approves);
        }
    }

    #[test]
    fn a_persons_account_that_runs_a_script_is_not_said_to_be_free_of_one() {
        let mut standing = judge(&ActivitySummary::default(), &Settings::default(), 0);
        for (api, is_named) in [(0.1, true), (0.9, false)] {
            (standing.humanness, standing.parts.api) = (0.54, Some(api));
            let advice = on_account(&standing);
            assert_eq!(
                (advice.approves, advice.why.contains("its calls")),
                (true, is_named)
            );
        }
    }

    #[test]
    fn evidence_a_forgery_or_the_deny_list_is() {
        assert!(!approves(
            json!({ "pointer": 2.5, "typing": 2 }),
            None,
            "tiers"
        ));
        assert!(!approves(
            json!({ "pointer": -6, "velocity": 5 }),
            None,
            "tiers"
        ));
        assert!(!approves(
            json!({ "integrity": 5, "email": 4 }),
            Some("missing"),
            "tiers"
        ));
        assert!(!approves(json!({}), Some("bad_signature"), "tiers"));
        assert!(!approves(json!({}), None, "deny.ips"));
    }
}
