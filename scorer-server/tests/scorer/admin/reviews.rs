use kinesic_store::retention;
use serde_json::{Value, json};

use super::browser::{Browser, assert_says, field};
use crate::accounts::script;
use crate::alerts::receivers::Receiver;
use crate::alerts::{self, ALLOW};
use crate::support::{Page, Reply, Server, Site, start, start_with_policy};

const POLICY: &str = r#"
deny.accounts = ["blocked"]
allow.accounts = ["allowed", "held"]
actions.quiet.shadow = true
[[rules]]
name = "hold"
when = 'account == "held"'
tag = "review"
"#;

fn submit(server: &Server, site: &Site, account: &str) -> String {
    let request = json!({ "token": Page::open(server, site).token(), "account": account });
    server.assess_with(site, request)["id"]
        .as_str()
        .unwrap()
        .into()
}

fn call(server: &Server, site: &Site, method: &str, path: &str, body: &str) -> Reply {
    server.send(
        method,
        path,
        &[("authorization", &site.bearer())],
        body.as_bytes(),
    )
}

/// The ids that a page of the queue links to, in its order.
fn listed(page: &Reply) -> Vec<String> {
    let links = page.text().split("/reviews/").skip(1);
    Vec::from_iter(links.map(|it| it.split(['"', '?']).next().unwrap().into()))
}

fn decide(browser: &mut Browser<'_>, id: &str, action: &str) -> Reply {
    let path = format!("/sites/1/reviews/{id}");
    let page = browser.get(&path);
    let kind = field(&page, "kind").unwrap();
    browser.post(
        &path,
        &[("do", action), ("kind", kind), ("note", "my <b>note")],
    )
}

#[test]
fn the_queue_has_held_before_challenged_and_pages_through_both() {
    let (home, site, server) = start_with_policy(POLICY);
    let mut viewer = Browser::of(&home, &server, "viewer");
    let mut expected = Vec::from_iter((0..26).map(|n| submit(&server, &site, &n.to_string())));
    expected.sort();
    expected.insert(0, submit(&server, &site, "held"));
    submit(&server, &site, "allowed");
    submit(&server, &site, "blocked");
    server.assess_with(&site, json!({ "action": "quiet", "account": "held" }));
    server.assess(&home.add_site("other"), "");

    let first = viewer.get("/sites/1/reviews");
    let (before, _) = first.text().split_once(r#"" rel="next""#).unwrap();
    let query = before.rsplit('?').next().unwrap().replace("&amp;", "&");
    let second = viewer.get(&format!("/sites/1/reviews?{query}"));
    assert_eq!([listed(&first), listed(&second)].concat(), expected);
    assert!(!second.text().contains("Next page"));
    assert_eq!(
        listed(&viewer.get("/sites/1/reviews?view=held")),
        expected[..1]
    );
}

#[test]
fn a_decision_is_a_label_a_ledger_entry_and_a_webhook_and_the_second_is_refused() {
    let (home, site, server) = start(&[ALLOW]);
    let receiver = Receiver::accepting();
    alerts::add(&home, &[&receiver.url(), "--kind", "review.decided"]);
    let [mut first, mut second] =
        ["reviewer", "admin"].map(|role| Browser::of(&home, &server, role));
    let id = submit(&server, &site, "jo");
    assert_eq!(decide(&mut first, &id, "approve").status, 303);
    let late = decide(&mut second, &id, "reject");
    assert_eq!(late.status, 409);
    assert_says(&late, "<b>reviewer</b> approved it");
    assert_says(&late, "my &lt;b&gt;note</textarea>");

    let stored = server.stored(&site, &json!({ "id": id })).ok();
    assert_eq!(stored["outcome"]["label"], "false_positive");
    let alert = &receiver.wait(1)[0].alerts()[0];
    assert_eq!(
        json!([alert["assessment"], alert["account"], alert["approved"]]),
        json!([id, "jo", true])
    );
    home.run(&["audit", "verify"]);
}

#[test]
fn another_sites_case_cannot_be_read_or_decided() {
    let (home, _, server) = start(&[]);
    let other = home.add_site("other");
    let id = submit(&server, &other, "jo");
    let (mut admin, path) = (
        Browser::of(&home, &server, "admin"),
        format!("/sites/1/reviews/{id}"),
    );
    assert_eq!(admin.get(&path).status, 404);
    assert_eq!(
        admin
            .post(&path, &[("do", "reject"), ("kind", "challenged")])
            .status,
        404
    );
    assert_eq!(
        server.stored(&other, &json!({ "id": id })).ok()["outcome"],
        Value::Null
    );
}

#[test]
fn a_case_outlives_its_visitors_address() {
    let (home, site, server) = start(&[]);
    let verdict = server.assess_with(&site, json!({ "ip": "8.8.8.8" }));
    home.with_store(async |store| store.expire(&retention::IPS, u64::MAX).await.unwrap());
    let path = format!("/sites/1/reviews/{}", verdict["id"].as_str().unwrap());
    let page = Browser::of(&home, &server, "viewer").get(&path);
    assert_says(&page, "Recommended");
    assert!(!page.text().contains("8.8.8.8"));
}

#[test]
fn a_reported_step_up_settles_its_case() {
    let (home, site, server) = start(&[]);
    let mut viewer = Browser::of(&home, &server, "viewer");
    let id = submit(&server, &site, "jo");
    call(
        &server,
        &site,
        "POST",
        &format!("/v1/assessments/{id}/outcome"),
        r#"{"step_up": "passed"}"#,
    )
    .ok();
    assert_says(&viewer.get("/sites/1/reviews"), "Nothing to review");
    assert_says(
        &viewer.get(&format!("/sites/1/reviews/{id}")),
        "its own check as passed",
    );
}

#[test]
fn a_site_appeals_for_a_stopped_visitor_and_reads_the_result() {
    let (home, site, server) = start_with_policy(POLICY);
    let mut reviewer = Browser::of(&home, &server, "reviewer");
    let [blocked, allowed] = ["blocked", "allowed"].map(|it| submit(&server, &site, it));
    let appeal = |site, method, id, body| {
        call(
            &server,
            site,
            method,
            &format!("/v1/assessments/{id}/appeal"),
            body,
        )
    };
    let other = home.add_site("other");
    assert_eq!(
        appeal(&site, "GET", &blocked, "").problem(),
        "404 not_found"
    );
    assert_eq!(
        appeal(&site, "POST", &allowed, "").problem(),
        "409 not_stopped"
    );
    assert_eq!(
        appeal(&site, "POST", &blocked, r#"{"message": 7}"#).problem(),
        "400 invalid_field"
    );

    let filed = appeal(&site, "POST", &blocked, r#"{"message": "<i>please"}"#).ok();
    assert_eq!(filed["status"], "open");
    for method in ["GET", "POST"] {
        assert_eq!(
            appeal(&other, method, &blocked, "").problem(),
            "404 not_found"
        );
        assert_eq!(appeal(&site, method, &blocked, "").ok(), filed);
    }
    let page = reviewer.get(&format!("/sites/1/reviews/{blocked}"));
    assert_says(&page, "&lt;i&gt;please");
    assert_says(&page, "deny list");
    decide(&mut reviewer, &blocked, "approve");
    assert_eq!(
        appeal(&site, "POST", &blocked, "").ok()["status"],
        "approved"
    );
    assert!(
        home.run(&["account", "export", "blocked", "--site", "shop"])
            .contains("<i>please")
    );
}

#[test]
fn an_account_has_a_case_while_it_is_in_review() {
    let (home, site, server) = start(&[]);
    let mut reviewer = Browser::of(&home, &server, "reviewer");
    let account = |method, id| call(&server, &site, method, &format!("/v1/accounts/{id}"), "");
    let [ann, bo, cy] = ["ann", "bo", "cy"].map(|id| {
        let events = json!({ "events": script(id, 600_000) }).to_string();
        call(&server, &site, "POST", "/v1/events", &events).ok();
        assert_eq!(account("GET", id).ok()["state"], "review");
        listed(&reviewer.get("/sites/1/reviews")).pop().unwrap()
    });
    assert_says(
        &reviewer.get(&format!("/sites/1/reviews/{ann}")),
        "Recommended: reject",
    );
    assert_eq!(decide(&mut reviewer, &ann, "reject").status, 303);
    assert_eq!(account("GET", "ann").ok()["state"], "suspended");
    home.run(&["account", "lift", "bo"]);
    account("DELETE", "cy");

    assert_says(&reviewer.get("/sites/1/reviews"), "Nothing to review");
    assert_eq!(
        listed(&reviewer.get("/sites/1/reviews?view=closed")),
        [bo, ann]
    );
    assert_eq!(reviewer.get(&format!("/sites/1/reviews/{cy}")).status, 404);
    home.run(&["audit", "verify"]);
}
