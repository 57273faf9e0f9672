use std::collections::HashSet;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};

use serde_json::{Value, json};
use standardwebhooks::Webhook;

use super::receivers::Receiver;
use super::{ALLOW, add, alert, submit};
use crate::support::{Home, Server, failure, start, start_with_policy, wait_for};

fn with_status(home: &Home, status: &str) -> Value {
    wait_for(status, || {
        alert(home, &["deliveries", "--status", status])
            .get(0)
            .cloned()
    })
}

#[test]
fn the_published_library_accepts_a_webhook_under_its_own_secret_only() {
    let rule = "[[rules]]\nname = 'all'\nwhen = 'true'\ntag = 'approval'";
    let (home, site, server) = start_with_policy(rule);
    drop(server);
    let (server, receiver) = (home.serve(&[ALLOW]), Receiver::accepting());
    let [ours, other] = ["assessment.high_risk", "model.drift"].map(|kind| {
        let added = alert(&home, &["add", &receiver.url(), "--kind", kind]);
        Webhook::new(added["secret"].as_str().unwrap()).unwrap()
    });
    let request = json!({ "account": "é\n\"", "email": "jo@mail.example", "ip": "203.0.113.7" });
    let verdict = server.assess_with(&site, request);

    let hook = &receiver.wait(1)[0];
    ours.verify(&hook.body, &hook.headers).unwrap();
    assert!(other.verify(&hook.body, &hook.headers).is_err());
    assert_eq!(hook.json()["type"], "assessment.high_risk");
    assert_eq!(hook.json()["data"]["site"]["sitekey"], site.sitekey);
    let sent = &hook.alerts()[0];
    assert_eq!(sent["assessment"], verdict["id"]);
    assert_eq!(sent["decision"], verdict["decision"]);
    assert_eq!(sent["tags"], json!(["approval"]));
    assert_eq!(sent["account"], "é\n\"");
    let text = hook.json().to_string();
    assert!(!text.contains("jo@") && !text.contains("203.0"), "{text}");
}

#[test]
fn a_failure_is_retried_under_the_same_id_and_can_be_sent_again() {
    let (home, site, server) = start(&[ALLOW]);
    let receiver = Receiver::http(|earlier| Some(["500 No", "200 OK"][earlier.min(1)].into()));
    add(&home, &[&receiver.url()]);
    submit(&server, &site, "a");
    receiver.wait(2);
    let delivery = with_status(&home, "delivered");
    assert_eq!(delivery["attempts"], 2);

    alert(&home, &["redeliver", delivery["id"].as_str().unwrap()]);
    let hooks = receiver.wait(3);
    assert!(
        hooks
            .iter()
            .all(|it| it.id() == delivery["id"] && it.body == hooks[0].body)
    );
    let [first, second] = [0, 1].map(|at| &hooks[at].headers["webhook-timestamp"]);
    assert!(first < second);
}

#[test]
fn a_receiver_that_is_gone_gets_nothing_more_until_a_test_reaches_it() {
    let (home, site, server) = start(&[ALLOW, "--webhook-window=0"]);
    let receiver = Receiver::http(|earlier| Some(["410 Gone", "200 OK"][earlier.min(1)].into()));
    let id = add(&home, &[&receiver.url()]);
    submit(&server, &site, "first");
    assert_eq!(with_status(&home, "failed")["result"], "HTTP 410");
    submit(&server, &site, "unsent");
    alert(&home, &["test", &id]);
    submit(&server, &site, "last");
    receiver.wait(3);
    let accounts = Value::from_iter(receiver.alerts().iter().map(|it| it["account"].clone()));
    assert_eq!(accounts, json!(["first", null, "last"]));
}

#[test]
fn a_receiver_that_never_answers_holds_up_neither_verdicts_nor_other_receivers() {
    let (home, site, server) = start(&[ALLOW, "--webhook-window=0", "--alert-timeout=300"]);
    let (stuck, prompt) = (Receiver::http(|_| None), Receiver::accepting());
    add(&home, &[&stuck.url()]);
    add(&home, &[&prompt.url()]);
    for sent in 1..=4 {
        submit(&server, &site, "a");
        stuck.wait(1);
        prompt.wait(sent);
    }
    assert_eq!(stuck.got().len(), 1);
}

#[test]
fn a_private_address_is_refused_by_number_and_by_name_unless_it_is_allowed() {
    let (home, site, server) = start(&[]);
    let receiver = Receiver::accepting();
    let refusal = failure(&mut home.command(&["alert", "add", &receiver.url()]));
    assert!(refusal.contains("--webhook-allow"), "{refusal}");
    let ids = ["127.0.0.1", "localhost", "[::ffff:127.0.0.1]"]
        .map(|host| add(&home, &[&format!("http://{host}:{}/", receiver.port)]));
    submit(&server, &site, "a");
    wait_for("three refusals", || {
        let listed = alert(&home, &["deliveries"]).to_string();
        (listed.matches("--webhook-allow").count() == 3).then_some(())
    });
    assert!(receiver.got().is_empty());
    assert_eq!(alert(&home, &["test", &ids[1]])["result"], "HTTP 204");
}

#[test]
fn neither_a_redirect_nor_a_proxy_leads_a_webhook_elsewhere() {
    let (home, elsewhere) = (Home::new(), Receiver::accepting());
    let onward = format!("307 Moved\r\nlocation: {}", elsewhere.url());
    let receiver = Receiver::http(move |_| Some(onward.clone()));
    home.add_site("shop");
    let mut test = home.command(&["alert", "test", &add(&home, &[&receiver.url()]), ALLOW]);
    let refusal = failure(test.envs(["HTTP_PROXY", "ALL_PROXY"].map(|it| (it, elsewhere.url()))));
    assert!(refusal.contains("HTTP 307"), "{refusal}");
    assert_eq!((receiver.got().len(), elsewhere.got().len()), (1, 0));
}

#[test]
fn every_alert_that_was_due_arrives_after_a_kill_under_load() {
    let flags = [ALLOW, "--webhook-window=1", "--alert-timeout=2"];
    let (home, site, server) = start(&flags);
    // Until the kill it takes nothing, so one delivery dies in flight and others wait behind it.
    let is_up = Arc::new(AtomicBool::new(false));
    let (up, taken) = (is_up.clone(), Arc::new(Mutex::new(HashSet::new())));
    let answered = taken.clone();
    let slow = Receiver::http(move |number| {
        let is_up = up.load(Ordering::SeqCst);
        answered.lock().unwrap().extend(is_up.then_some(number));
        is_up.then(|| "200 OK".into())
    });
    let prompt = Receiver::accepting();
    add(&home, &[&slow.url()]);
    add(&home, &[&prompt.url()]);

    let due = Mutex::new(HashSet::new());
    std::thread::scope(|scope| {
        for _ in 0..4 {
            scope.spawn(|| {
                while let Some(id) = try_assess(&server, &site.bearer()) {
                    due.lock().unwrap().insert(id);
                }
            });
        }
        slow.wait(1);
        wait_for("load", || (due.lock().unwrap().len() >= 300).then_some(()));
        server.signal("KILL");
    });
    is_up.store(true, Ordering::SeqCst);

    let (_server, due) = (home.serve(&flags), due.into_inner().unwrap());
    let has_all = |alerts: Vec<Value>| {
        let ids = alerts.iter().map(|it| it["assessment"].to_string());
        due.is_subset(&ids.collect()).then_some(())
    };
    wait_for("every alert", || has_all(prompt.alerts()));
    wait_for("every alert, answered", || {
        let (hooks, taken) = (slow.got(), taken.lock().unwrap().clone());
        let taken = taken.iter().filter_map(|&number| hooks.get(number));
        has_all(taken.flat_map(|hook| hook.alerts()).collect())
    });
}

fn try_assess(server: &Server, bearer: &str) -> Option<String> {
    let reply = server.try_send("POST", "/v1/assess", &[("authorization", bearer)], b"{}");
    Some(reply.ok()?.ok()["id"].to_string())
}
