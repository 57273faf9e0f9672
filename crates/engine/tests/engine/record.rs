use kinesic_detect::Decision;
use kinesic_engine::AssessmentRecord;
use kinesic_engine::trial::Trial;
use kinesic_engine::view::reply::Assessed;
use kinesic_policy::Policy;
use serde_json::{Value, json};

const IP: &str = "203.0.113.7";

/// As database 20 stored it, with every member in use.
fn old_reply() -> Value {
    json!({
        "id": "a1", "risk": 60, "decision": "allow", "model": "m1", "test": false, "degraded": true,
        "reasons": [{"code": "takeover_hours", "family": "takeover", "message": "At 3, not 9."}],
        "families": {"pointer": {"evidence": -1.25}},
        "takeover": {"risk": 60, "learning": false, "visits": 5, "parts": {"hours": 0.9}, "bot_risk": 14},
        "tags": [], "work": null, "shadow": {"decision": "challenge", "tags": ["second"]},
        "policy": {"version": 3, "experiment": "e", "variant": "b", "decided_by": "tiers", "rules": ["r"]},
        "token": {"valid": true, "error": null, "message": null, "action": "sign",
                  "origin": "https://shop.example", "time": "2026-01-31T09:30:00.250Z"},
        "facts": {
            "ip": {"address": IP, "country": "DE", "asn": 64500, "as_name": "Net", "hosting": false,
                   "vpn": null, "proxy": null, "tor": null, "relay": null, "abuse": null, "location": null},
            "email": null, "device": {"id": "d1", "unique": true},
            "links": [{"name": "card", "hash": "h1", "accounts": 2}],
            "velocity": {"site": {"hour": 1, "day": 2, "week": 3}, "ip": {"hour": 1, "day": 1, "week": 1}},
        },
        "transaction": {"id": "t", "value": 50000, "currency": "EUR", "document_type": null, "approver": null},
        "evidence": "/v1/assessments/a1/evidence",
    })
}

fn with_header(mut record: AssessmentRecord) -> AssessmentRecord {
    let header = &mut record.header;
    (header.id, header.model, header.ip) = ("a1".into(), "m1".into(), Some(IP.into()));
    record
}

fn old_record() -> AssessmentRecord {
    with_header(AssessmentRecord::from_reply(&old_reply().to_string()).unwrap())
}

#[test]
fn an_old_reply_is_shown_whole_and_so_is_its_record_once_stored() {
    let record = old_record();
    assert_eq!(json!(Assessed::from(&record)), old_reply());
    assert_eq!(record.policy_decision, Decision::Challenge);
    let stored = AssessmentRecord::decode(&record.encode().unwrap());
    let stored = with_header(stored.unwrap().unwrap());
    assert_eq!(json!(Assessed::from(&stored)), old_reply());
}

#[test]
fn only_the_header_holds_the_address() {
    let mut record = old_record();
    record.facts.ip.as_mut().unwrap().address = IP.parse().unwrap();
    assert!(!String::from_utf8_lossy(&record.encode().unwrap()).contains(IP));
    record.header.ip = None;
    let ip = &json!(Assessed::from(&record))["facts"]["ip"];
    assert_eq!(json!([ip["address"], ip["country"]]), json!([null, "DE"]));
}

#[test]
fn a_newer_or_damaged_record_is_refused_with_its_cause() {
    let mut bytes = old_record().encode().unwrap();
    let cause = |bytes: &[u8]| (AssessmentRecord::decode(bytes).unwrap().unwrap_err()).to_string();
    assert!(cause(&bytes[..bytes.len() / 2]).contains("cannot be read"));
    bytes[1] += 1;
    assert!(cause(&bytes).contains("format version 2"));
}

#[test]
fn a_trial_uses_an_old_assessment_only_if_what_is_left_explains_its_decision() {
    let policy = |text: &str| Policy::parse(&format!("format = 1\n{text}")).unwrap();
    let try_on_it = |draft: &str, in_force: &str| {
        let mut trial = Trial::default();
        trial.add(&old_record(), &policy(draft), &policy(in_force));
        let changes = Vec::from_iter(trial.changes.iter().map(|it| it.would_be));
        (trial.tried, trial.incomplete, changes)
    };
    let with_takeover = "takeover.enabled = true";
    assert_eq!(try_on_it(with_takeover, with_takeover), (1, 1, vec![]));
    assert_eq!(try_on_it("", with_takeover), (1, 1, vec![Decision::Allow]));
    assert_eq!(try_on_it("", ""), (0, 1, vec![]));
}
