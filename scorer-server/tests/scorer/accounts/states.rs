use serde_json::{Value, json};

use super::{Backend, codes, script};
use crate::alerts::{self, receivers::Receiver};
use crate::support::{Home, Page, failure, start, start_with_policy, wait_for};

#[test]
fn a_lift_is_history_and_holds_against_the_same_evidence() {
    let (home, site, server) = start(&[]);
    let backend = Backend(&server, &site);
    let events = script("jo", 600_000);
    backend.post(&events[10..]).ok();
    let flagged = backend.get("jo").ok();
    assert_eq!(flagged["state"], "review");
    assert_eq!(codes(&flagged)[0], "api_clockwork");
    assert!(
        home.run(&["account", "show", "jo"])
            .contains("fixed intervals")
    );

    home.run(&["account", "lift", "jo"]);
    backend.post(&events).ok();
    assert_eq!(backend.get("jo").ok()["state"], "watch");
    let rule = |id, state| backend.call("PATCH", id, json!({ "state": state }));
    let held = rule("/v1/accounts/jo", "suspended").ok();
    let history = held["history"].as_array().unwrap().iter();
    assert_eq!(
        Value::from_iter(history.map(|it| json!([it["from"], it["to"], it["by"]]))),
        json!([
            ["watch", "suspended", "operator"],
            ["review", "watch", "operator"],
            [null, "review", "evidence"],
        ])
    );
    assert_eq!(rule("/v1/accounts/jo", "gone").json()["field"], "state");
    assert_eq!(rule("/v1/accounts/al", "watch").problem(), "404 not_found");
    let refusal = failure(&mut home.command(&["account", "lift", "al"]));
    assert!(refusal.contains("shop has no account \"al\""), "{refusal}");
}

#[test]
fn a_new_policy_applies_to_what_is_already_known() {
    let (home, site, server) = start(&[]);
    let backend = Backend(&server, &site);
    backend.post(&script("jo", 1000)).ok();
    assert_eq!(backend.get("jo").ok()["state"], "suspended");
    home.apply("accounts.ignore = ['api_instant_use']");
    let account = wait_for("the policy", || {
        Some(backend.get("jo").ok()).filter(|it| it["state"] == "review")
    });
    assert_eq!(account["history"][0]["from"], "suspended");
}

#[test]
fn assessments_feed_the_account_and_rules_read_it() {
    let (_home, site, server) = start_with_policy(
        "[[rules]]\nname = 'held'\nwhen = 'account_state == \"suspended\"'\ndecision = 'block'",
    );
    let backend = Backend(&server, &site);
    let assess = |action| {
        let token = Page::open(&server, &site).token_for(action);
        server.assess_with(&site, json!({ "token": token, "account": "jo" }))
    };
    assert_eq!(assess("signup")["decision"], "challenge");
    let account = backend.get("jo").ok();
    assert_eq!(account["state"], "watch");
    assert_eq!(account["signup"]["decision"], "challenge");
    assert_eq!(codes(&account), ["account_signup_risky"]);

    backend.post(&script("jo", 1000)).ok();
    assert_eq!(assess("login")["policy"]["decided_by"], "rules.held");
}

#[test]
fn all_that_is_exported_is_erased_and_the_ledger_stays_whole() {
    let (home, site, server) = start(&[]);
    let backend = Backend(&server, &site);
    let [ours, theirs] = ["jo", "al"].map(|account| {
        backend.post(&script(account, 1000)).ok();
        let request = json!({ "account": account, "email": "jo@example.com" });
        server.assess_with(&site, request)
    });
    let export = || backend.call("GET", "/v1/account-exports/jo", Value::Null);
    let text = String::from_utf8(export().body).unwrap();
    assert_eq!(text, home.run(&["account", "export", "jo"]));
    let lines = Vec::from_iter(text.lines().map(|it| it.parse::<Value>().unwrap()));
    assert_eq!(lines.len(), 64);
    assert_eq!(lines[0]["account"], backend.get("jo").ok());
    assert_eq!(lines[1]["event"]["type"], "signup");
    assert_eq!(lines[2]["event"]["endpoint"], "/v1/generate");
    assert_eq!(lines[2]["event"]["ip"], "203.0.113.7");
    assert_eq!(lines[62]["assessment"], server.stored(&site, &ours).ok());
    assert_eq!(lines[63]["review"]["id"], ours["id"]);

    let erase = || backend.call("DELETE", "/v1/accounts/jo", Value::Null);
    assert_eq!(erase().status, 204);
    let after = [
        backend.get("jo"),
        export(),
        server.stored(&site, &ours),
        erase(),
    ];
    assert_eq!(after.map(|it| it.status), [404; 4]);
    assert_eq!(backend.get("al").ok()["events"], 61);
    server.stored(&site, &theirs).ok();
    home.run(&["account", "erase", "al"]);
    assert_eq!(backend.get("al").status, 404);
    home.run(&["audit", "verify"]);
}

#[test]
fn a_site_hears_when_to_act_on_an_account_and_when_to_stop() {
    let (home, receiver) = (Home::new(), Receiver::accepting());
    let site = home.add_site("shop");
    alerts::add(&home, &[&receiver.url()]);
    let server = home.serve(&[alerts::ALLOW, "--webhook-window=0"]);
    let backend = Backend(&server, &site);
    backend.post(&script("al", 600_000)[55..]).ok();
    backend.post(&script("jo", 1000)).ok();
    receiver.wait(1);
    for (state, due) in [("takeover", 2), ("trusted", 3)] {
        (backend.call("PATCH", "/v1/accounts/jo", json!({ "state": state }))).ok();
        receiver.wait(due);
    }
    let alerts = receiver.alerts();
    assert_eq!(
        Value::from_iter(alerts.iter().map(|it| json!([it["account"], it["to"]]))),
        json!([["jo", "suspended"], ["jo", null], ["jo", "trusted"]])
    );
    assert_eq!(alerts[0]["reasons"][0], "api_instant_use");
}
