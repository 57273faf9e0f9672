//! Baselines, with generated typists.

use kinesic_store::retention::{BASELINES, RECORDS};
use kinesic_testbed::{Postgres, Redis};
use kinesic_wire::record::{FieldId, Key, KeyClass, KeyRun};
use kinesic_wire::{Record, Submission, encode_token};
use serde_json::{Value, json};

use crate::accounts::Backend;
use crate::admin::browser::{Browser, assert_says};
use crate::alerts::receivers::Receiver;
use crate::alerts::{ALLOW, add};
use crate::support::{Home, Page, Server, Site, at_once, wait_for};

/// Generated typists are bots, so only their likeness to the owner may decide.
const ON: &str = "takeover.enabled = true
    weights = { typing = 0, integrity = 0, form = 0, input_method = 0, velocity = 0 }\n";
const VISIT_MS: u32 = 40_000;

/// The usual interval and hold.
type Typist = [u16; 2];
const OWNER: Typist = [130, 70];
const STRANGER: Typist = [380, 165];

struct Shop {
    server: Server,
    site: Site,
    home: Home,
}

impl Shop {
    fn open(home: Home, policy: &str) -> Self {
        let site = home.add_site("shop");
        home.apply(policy);
        let server = home.serve(&[ALLOW, "--webhook-window=0"]);
        Self { server, site, home }
    }

    fn with_owner(policy: &str) -> Self {
        let shop = Self::open(Home::new(), &format!("{ON}{policy}"));
        for visit in 0..5 {
            shop.log_in(OWNER, visit);
        }
        shop
    }

    fn request(&self, [gap_ms, hold_ms]: Typist, visit: u16) -> Value {
        let vary = |ms: u16, key: u16| ms * (80 + (key * key * 7 + visit * 13 + ms) % 41) / 100;
        let run = |field: u16| KeyRun {
            start_ms: 1000 + u32::from(field) * 10_000,
            field: Some(FieldId(field as _)),
            keys: Vec::from_iter((0..16).map(|key| Key {
                class: KeyClass::Letter,
                gap_ms: if key == 0 {
                    0
                } else {
                    vary(gap_ms, key + field)
                },
                hold_ms: Some(vary(hold_ms, key + field)),
            })),
            repeats: 0,
            untrusted: 0,
            hidden: 0,
        };
        let token = Page::open(&self.server, &self.site).signed(|batch| {
            (batch.clock.ticket_ms, batch.clock.now_ms) = (VISIT_MS, VISIT_MS);
            batch.records = (0..3).map(run).map(Record::Keys).collect();
            batch.submission = Some(Submission {
                action: "login".into(),
                counter: 1,
                tail: Vec::new(),
            });
        });
        json!({ "token": encode_token(&token), "action": "login", "account": "jo" })
    }

    fn log_in(&self, typist: Typist, visit: u16) -> Value {
        self.log_in_with(typist, visit, "email", Value::Null)
    }

    fn log_in_with(&self, typist: Typist, visit: u16, field: &str, value: Value) -> Value {
        let mut request = self.request(typist, visit);
        request[field] = value;
        let verdict = self.server.assess_with(&self.site, request);
        assert_eq!(verdict["token"]["valid"], true, "{verdict}");
        verdict
    }

    fn call(&self, method: &str, path: &str, body: &str) -> String {
        let headers = [("authorization", &*self.site.bearer())];
        let reply = self.server.send(method, path, &headers, body.as_bytes());
        assert!(reply.status < 300, "{}", reply.text());
        reply.text().into()
    }

    fn report(&self, verdict: &Value, outcome: Value) {
        let path = format!(
            "/v1/assessments/{}/outcome",
            verdict["id"].as_str().unwrap()
        );
        self.call("POST", &path, &outcome.to_string());
    }

    fn exported(&self, kind: &str) -> Vec<Value> {
        let export = self.call("GET", "/v1/account-exports/jo", "");
        let lines = (export.lines()).map(|line| serde_json::from_str::<Value>(line).unwrap());
        lines.filter_map(|line| line.get(kind).cloned()).collect()
    }

    fn baseline(&self) -> Value {
        self.exported("baseline").remove(0)
    }

    fn state(&self) -> Value {
        Backend(&self.server, &self.site).get("jo").ok()["state"].take()
    }
}

#[test]
fn baselines_are_off_until_the_site_turns_them_on() {
    for policy in ["", "takeover.enabled = false"] {
        let shop = Shop::open(Home::new(), policy);
        assert_eq!(shop.log_in(OWNER, 0)["takeover"], Value::Null);
        assert!(shop.exported("baseline").is_empty());
    }
}

#[test]
fn a_baseline_is_still_learning_and_then_tells_its_owner_from_a_stranger() {
    let shop = Shop::open(Home::new(), &format!("{ON}proof_of_work = true"));
    for visit in 0..5 {
        let takeover = &shop.log_in(OWNER, visit)["takeover"];
        assert_eq!(takeover["visits"], visit);
        assert_eq!(takeover["learning"], visit < 3);
        assert_eq!(takeover["risk"].is_null(), visit < 3);
    }
    assert_eq!(shop.log_in(OWNER, 5)["decision"], "allow");
    let stranger = shop.log_in(STRANGER, 0);
    assert_eq!(stranger["decision"], "challenge", "{stranger}");
    assert_eq!(stranger["reasons"][0]["code"], "takeover_typing");
    assert!(stranger["takeover"]["parts"]["typing"].as_f64() > Some(0.5));
    assert_eq!(stranger["work"], Value::Null, "no proof of work lifts it");
    let latest = &shop.baseline()["latest_visit"];
    assert_eq!(latest["assessment"], stranger["id"]);
    assert!(latest["comparison"]["cues"][0]["usual"].is_string());

    let tokenless = (shop.server).assess_with(&shop.site, json!({ "account": "jo" }));
    assert_eq!(tokenless["takeover"], Value::Null);
}

#[test]
fn refused_impostors_raise_alerts_but_neither_move_the_baseline_nor_lock_the_owner_out() {
    let (shop, receiver) = (Shop::with_owner("tiers.block = 55"), Receiver::accepting());
    add(&shop.home, &[&receiver.url(), "--kind=account.takeover"]);
    let before = (shop.baseline()["stored"].take(), shop.state());
    let verdicts = Vec::from_iter((0..20).map(|visit| shop.log_in(STRANGER, visit)));
    for verdict in &verdicts {
        assert_eq!(verdict["decision"], "challenge", "it never blocks alone");
        assert_eq!(verdict["risk"], 54);
        shop.report(verdict, json!({ "step_up": "failed" }));
    }
    shop.report(
        &verdicts[0],
        json!({ "step_up": "passed", "label": "fraud" }),
    );
    assert_eq!((shop.baseline()["stored"].take(), shop.state()), before);
    assert_eq!(shop.log_in(OWNER, 5)["decision"], "allow");

    let alert = &receiver.wait(1)[0].alerts()[0];
    let alerted = verdicts.iter().find(|it| it["id"] == alert["assessment"]);
    let risk = alerted.unwrap()["takeover"]["risk"].as_f64().unwrap();
    assert_eq!(alert["takeover"], risk / 100.0);
}

#[test]
fn a_stopped_visit_is_learned_once_when_it_is_confirmed() {
    let shop = Shop::with_owner("");
    let verdicts = [0, 1, 2].map(|visit| shop.log_in(STRANGER, visit));
    let outcomes = [
        json!({ "step_up": "passed" }),
        json!({ "label": "legitimate" }),
        json!({ "label": "false_positive" }),
    ];
    for (confirmed, (verdict, outcome)) in verdicts.iter().zip(outcomes).enumerate() {
        assert_eq!(shop.exported("unconfirmed_visit").len(), 3 - confirmed);
        at_once(&[(); 3], |()| shop.report(verdict, outcome.clone()));
        assert_eq!(shop.baseline()["visits"], 6 + confirmed);
    }
}

#[test]
fn a_stranger_whom_shadow_mode_or_a_list_lets_in_is_not_learned() {
    for (policy, is_taken) in [
        ("shadow = true", false),
        (r#"allow.accounts = ["jo"]"#, true),
    ] {
        let shop = Shop::with_owner(&format!("tiers.block = 55\n{policy}"));
        assert_eq!(shop.log_in(STRANGER, 0)["decision"], "allow");
        assert_eq!(shop.baseline()["visits"], 5);
        assert_eq!(shop.state() == "takeover", is_taken);
    }
}

#[test]
fn a_position_that_nobody_could_have_reached_is_a_reason() {
    let shop = Shop::with_owner("");
    let at = |latitude, longitude| {
        let location = json!({ "latitude": latitude, "longitude": longitude, "accuracy": 30 });
        shop.log_in_with(OWNER, 5, "location", location)
    };
    assert_eq!(at(48.86, 2.35)["decision"], "allow");
    let far = at(-33.87, 151.21);
    assert_eq!(far["reasons"][0]["code"], "impossible_travel", "{far}");
    assert_eq!(far["decision"], "challenge");
}

#[test]
fn a_risky_large_transaction_goes_to_a_senior_approver() {
    let shop = Shop::with_owner(
        r#"rules = [{ name = "large", when = "risk > 60 && transaction.value > 50000", tag = "senior" }]"#,
    );
    for (typist, transaction, is_routed) in [
        (STRANGER, json!({ "value": 50001 }), true),
        (STRANGER, json!({ "value": 50000.01 }), true),
        (STRANGER, json!({ "value": "75000.00" }), true),
        (STRANGER, json!({ "value": 50000 }), false),
        (STRANGER, json!({ "id": 1 }), false),
        (STRANGER, Value::Null, false),
        (OWNER, json!({ "value": 90000 }), false),
    ] {
        let verdict = shop.log_in_with(typist, 5, "transaction", transaction);
        assert_eq!(verdict["tags"] == json!(["senior"]), is_routed, "{verdict}");
    }
}

#[test]
fn visits_at_once_on_two_replicas_are_all_learned_and_erasure_forgets_them() {
    let shop = Shop::open(Home::on(&Postgres::shared_database().unwrap()), ON);
    let other = shop.home.serve(&[]);
    let servers = [&shop.server, &other].into_iter().cycle();
    let calls = Vec::from_iter(servers.zip((0..12).map(|visit| shop.request(OWNER, visit))));
    at_once(&calls, |(server, request)| {
        server.assess_with(&shop.site, request.clone())
    });
    assert_eq!(shop.baseline()["visits"], 12);

    let stopped = shop.log_in_with(STRANGER, 0, "transaction", json!({ "id": 1 }));
    shop.log_in(STRANGER, 1);
    shop.report(&stopped, json!({ "step_up": "passed" }));
    assert_eq!(shop.baseline()["visits"], 13);
    shop.home.run(&["key", "rotate"]);
    assert_eq!(shop.exported("evidence").len(), 1);

    shop.call("DELETE", "/v1/accounts/jo", "");
    assert_eq!(shop.log_in(STRANGER, 0)["takeover"]["visits"], 0);
    assert!(shop.exported("evidence").is_empty());
    shop.home.run(&["audit", "verify"]);
}

#[test]
fn baselines_and_unconfirmed_visits_expire_each_by_its_own_schedule() {
    let shop = Shop::with_owner("");
    shop.log_in(STRANGER, 0);
    for (schedule, kind) in [(RECORDS, "unconfirmed_visit"), (BASELINES, "baseline")] {
        for (before_unix_ms, left) in [(1, 1), (u64::MAX, 0)] {
            (shop.home).with_store(async |it| it.expire(&schedule, before_unix_ms).await.unwrap());
            assert_eq!(shop.exported(kind).len(), left);
        }
    }
}

#[test]
fn a_degraded_verdict_is_neither_judged_nor_learned() {
    let redis = Redis::start().unwrap();
    let shop = Shop::open(Home::new().with("KINESIC_REDIS", &redis.url()), ON);
    let wait_until = |degraded: bool| {
        let anonymous = || shop.log_in_with(OWNER, 0, "account", Value::Null);
        wait_for("Redis", || {
            (anonymous()["degraded"] == degraded).then_some(())
        });
    };
    wait_until(false);
    assert_eq!(shop.log_in(OWNER, 1)["takeover"]["visits"], 0);
    drop(redis);
    wait_until(true);
    assert_eq!(shop.log_in(OWNER, 2)["takeover"], Value::Null);
    assert_eq!(shop.baseline()["visits"], 1);
}

#[test]
fn a_removed_site_leaves_no_baseline_unconfirmed_visit_or_evidence() {
    let shop = Shop::with_owner("");
    let stopped = shop.log_in_with(STRANGER, 0, "transaction", json!({ "id": 1 }));
    let id = stopped["id"].as_str().unwrap();
    shop.home.with_store(async |store| {
        let site = store.sites().await.unwrap()[0].id;
        let kept = async || {
            [
                store.baseline(site, "jo").await.unwrap().is_some(),
                store.unconfirmed_visit(site, id).await.unwrap().is_some(),
                store.evidence(site, id).await.unwrap().is_some(),
            ]
        };
        assert_eq!(kept().await, [true; 3]);
        store.remove_site(site).await.unwrap();
        assert_eq!(kept().await, [false; 3]);
    });
}

#[test]
fn a_policy_trial_sees_transactions_and_lets_takeover_only_challenge() {
    let shop = Shop::with_owner("");
    shop.log_in(STRANGER, 0);
    shop.log_in_with(OWNER, 5, "transaction", json!({ "value": 90000 }));
    let mut admin = Browser::of(&shop.home, &shop.server, "admin");
    let rule =
        r#"rules = [{ name = "a", when = "transaction.value > 50000", decision = "block" }]"#;
    for (draft, changed) in [
        (format!("{ON}tiers.block = 55"), 0),
        (format!("{ON}{rule}"), 1),
        (ON.replace("true", "false"), 1),
    ] {
        let text = format!("format = 1\n{draft}");
        let form = [("do", "try"), ("base", "1"), ("text", &text)];
        let figure = format!("<span>Changed</span><strong>{changed}</strong>");
        assert_says(&admin.post("/sites/1/policy", &form), &figure);
    }
}
