//! The facts, counts and links of `POST /v1/assess`.

use kinesic_wire::Record;
use kinesic_wire::record::Environment;
use serde_json::{Value, json};

use crate::support::{Page, Server, Site, at_once, start};

const IP: &str = "203.0.113.7";

fn laptop(version: u32) -> Environment {
    Environment {
        user_agent: Some(format!("Mozilla/5.0 (Windows NT 10.0) Chrome/{version}.0")),
        screen: Some((1920, 1080)),
        ..Environment::default()
    }
}

fn submit_from(browser: Environment, server: &Server, site: &Site, mut request: Value) -> Value {
    let mut page = Page::open(server, site);
    page.send(server, [Record::Environment(Box::new(browser))]);
    request["token"] = page
        .token_for(request["action"].as_str().unwrap_or("signup"))
        .into();
    server.assess_with(site, request)
}

fn submit(server: &Server, site: &Site, request: Value) -> Value {
    submit_from(laptop(150), server, site, request)
}

fn blocked(server: &Server, site: &Site, request: Value) -> Value {
    let robot = Environment {
        webdriver: Some(true),
        ..laptop(150)
    };
    let verdict = submit_from(robot, server, site, request);
    assert_eq!(verdict["decision"], "block");
    verdict
}

fn label(server: &Server, site: &Site, verdict: &Value, label: &str) {
    server.report(site, verdict, json!({ "label": label })).ok();
}

fn with_card(account: u32) -> Value {
    json!({"account": account, "links": {"payment": "fp_canary_4242"}})
}

fn has(verdict: &Value, code: &str) -> bool {
    (verdict["reasons"].as_array().unwrap().iter()).any(|reason| reason["code"] == code)
}

pub fn on_card(verdict: &Value) -> &Value {
    &verdict["facts"]["links"][0]["accounts"]
}

#[test]
fn facts_are_returned_and_stored_and_links_only_as_hashes() {
    let (home, site, server) = start(&["--log-level", "debug"]);
    let links = json!({"payment": "fp_canary_4242", "promo": null, "address": " "});
    let request = json!({"ip": IP, "email": " J.O+1@Mailinator.com", "links": links});
    let verdict = submit(&server, &site, request);
    let facts = &verdict["facts"];
    assert_eq!(facts["ip"]["address"], IP);
    assert_eq!(facts["email"]["canonical"], "j.o@mailinator.com");
    assert_eq!(
        facts["velocity"]["ip"],
        json!({"hour": 1, "day": 1, "week": 1})
    );
    assert_eq!(facts["links"].as_array().unwrap().len(), 1);
    assert!(has(&verdict, "email_disposable"));
    assert_eq!(&server.stored(&site, &verdict).ok()["facts"], facts);

    let files =
        ["kinesic.db", "kinesic.db-wal"].map(|name| std::fs::read(home.path().join(name)).unwrap());
    let written = String::from_utf8_lossy(&files.concat()).into_owned() + &server.log();
    assert!(written.contains(verdict["id"].as_str().unwrap()));
    assert!(!written.contains("canary") && !verdict.to_string().contains("canary"));
}

#[test]
fn a_card_is_counted_by_account_site_and_action_and_across_a_crash() {
    let (home, site, server) = start(&[]);
    for account in [1, 1, 1, 2, 3, 3, 4] {
        assert_eq!(
            on_card(&submit(&server, &site, with_card(account))),
            account
        );
    }
    drop(server);
    let (other_site, server) = (home.add_site("other"), home.serve(&[]));
    let respelt = json!({"account": 5, "links": {"Payment": [" FP_canary_4242 "]}});
    let fifth = submit(&server, &site, respelt);
    assert_eq!(on_card(&fifth), 5);
    assert!(has(&fifth, "linked_payment"));

    let elsewhere = submit(&server, &other_site, with_card(6));
    assert_eq!(on_card(&elsewhere), 1);
    for id in ["/facts/links/0/hash", "/facts/device/id"] {
        assert_ne!(elsewhere.pointer(id).unwrap(), fifth.pointer(id).unwrap());
    }
    let mut login = with_card(7);
    login["action"] = "login".into();
    assert_eq!(on_card(&submit(&server, &site, login)), 1);
}

#[test]
fn a_visitor_cannot_reset_the_counts_by_choosing_the_action() {
    let (_home, site, server) = start(&[]);
    for account in 1..=3 {
        let mut request = with_card(account);
        request["token"] = Page::open(&server, &site)
            .token_for(&format!("a{account}"))
            .into();
        assert_eq!(on_card(&server.assess_with(&site, request)), account);
    }
}

#[test]
fn a_fraud_label_on_a_bad_token_blames_no_one() {
    let (_home, site, server) = start(&[]);
    let request = |account: u32| json!({"action": "signup", "ip": IP, "account": account});
    for account in 1..=5 {
        let refused = server.assess_with(&site, request(account));
        label(&server, &site, &refused, "fraud");
    }
    assert!(!has(
        &submit(&server, &site, request(6)),
        "ip_abuse_history"
    ));
}

#[test]
fn signups_at_once_cannot_all_be_the_first() {
    let (_home, site, server) = start(&[]);
    let count = |account: &u32| on_card(&submit(&server, &site, with_card(*account))).as_u64();
    let mut counts = at_once(&Vec::from_iter(1..=12), count);
    counts.sort_unstable();
    assert_eq!(counts, Vec::from_iter((1..=12).map(Some)));
}

#[test]
fn refused_and_replayed_tokens_poison_no_one() {
    let (_home, site, server) = start(&[]);
    let spent = Page::open(&server, &site).token();
    server.assess(&site, &spent);
    for (tag, token) in ["", "forged", &spent, &spent, &spent].iter().enumerate() {
        let request = json!({"token": token, "email": format!("jo+{tag}@gmail.com")});
        let verdict = server.assess_with(&site, request);
        assert_eq!(verdict["facts"]["velocity"], Value::Null);
        assert_eq!(verdict["facts"]["email"]["free"], true);
    }
    let owner = submit(&server, &site, json!({"email": "jo@gmail.com"}));
    assert_eq!(owner["facts"]["velocity"]["mailbox"]["week"], 1);
}

#[test]
fn aliases_and_numbered_mailboxes_are_runs_and_a_retyped_address_is_not() {
    let (_home, site, server) = start(&[]);
    let last = |emails: [&str; 4]| {
        let [.., verdict] = emails.map(|email| submit(&server, &site, json!({"email": email})));
        verdict
    };
    let aliases = last([
        "jo+1@gmail.com",
        "j.o@gmail.com",
        "jo@googlemail.com",
        "jo+x@gmail.com",
    ]);
    assert!(has(&aliases, "mailbox_aliases") && !has(&aliases, "mailbox_numbered"));
    assert!(has(
        &last(["al1@gmx.de", "al2@gmx.de", "al.3@gmx.de", "al4@gmx.de"]),
        "mailbox_numbered"
    ));
    let retyped = last([
        "bo@gmail.com",
        "Bo@gmail.com",
        " BO@GMAIL.COM",
        "bo@Gmail.com ",
    ]);
    assert_eq!(retyped["facts"]["velocity"]["mailbox"]["week"], 1);
    let wrapped = last(["<cy@gmx.de>", "mailto:cy@gmx.de", "cy@gmx.de.", "cy@gmx.de"]);
    assert_eq!(wrapped["facts"]["velocity"]["mailbox"]["week"], 1);
}

#[test]
fn a_private_address_is_not_counted() {
    let (_home, site, server) = start(&[]);
    for (account, ip) in ["127.0.0.1", "10.0.0.7", "::1", "100.64.0.1"]
        .iter()
        .enumerate()
    {
        let verdict = submit(&server, &site, json!({"ip": ip, "account": account}));
        assert_eq!(verdict["facts"]["velocity"].get("ip"), None);
        assert_eq!(verdict["facts"]["velocity"].get("subnet"), None);
        assert_eq!(verdict["families"].get("network"), None);
    }
}

#[test]
fn a_device_keeps_its_id_through_an_update_and_nameless_visits_are_one_account() {
    let (_home, site, server) = start(&[]);
    let facts = |browser, request| submit_from(browser, &server, &site, request)["facts"].take();
    let [old, new] = [149, 150].map(|version| facts(laptop(version), json!({})));
    assert_eq!(old["device"], new["device"]);
    assert_eq!(old["device"]["unique"], false);
    let keyed = Environment {
        device_key: Some(*b"abcdefghijkl"),
        ..laptop(150)
    };
    for host in 1..=5 {
        let again = facts(keyed.clone(), json!({"ip": format!("203.0.{host}.1")}));
        assert_eq!(again["device"]["unique"], true);
        assert_eq!(again["velocity"]["device"]["week"], 1);
    }
}

#[test]
fn blocks_and_fraud_labels_make_an_abuse_history_that_outlives_a_crash() {
    let (home, site, server) = start(&[]);
    let request = |name: &str| json!({"ip": IP, "email": format!("{name}@firm.com")});
    for name in ["ann", "bob"] {
        blocked(&server, &site, request(name));
    }
    label(
        &server,
        &site,
        &submit(&server, &site, request("cy")),
        "fraud",
    );
    drop(server);
    let server = home.serve(&[]);
    submit(&server, &site, request("di"));
    let next = submit(&server, &site, request("ed"));
    assert!(has(&next, "ip_abuse_history") && has(&next, "email_domain_abuse_history"));
}

#[test]
fn people_who_are_cleared_leave_the_abuse_history_for_good_or_until_labelled_again() {
    let (home, site, server) = start(&[]);
    let request = |name: &str| json!({"ip": IP, "email": format!("{name}@firm.com")});
    let blames = |server: &Server| {
        let verdict = submit(server, &site, request("ed"));
        ["ip_abuse_history", "email_domain_abuse_history"].map(|code| has(&verdict, code))
    };
    let verdicts = ["ann", "bob", "cy", "di"].map(|name| blocked(&server, &site, request(name)));
    let label_all = |server: &Server, name| {
        (verdicts.iter()).for_each(|verdict| label(server, &site, verdict, name));
    };
    assert_eq!(blames(&server), [true; 2]);
    label_all(&server, "false_positive");
    assert_eq!(blames(&server), [false; 2]);
    drop(server);
    let server = home.serve(&[]);
    assert_eq!(blames(&server), [false; 2]);
    for (name, is_blamed) in [("fraud", true), ("legitimate", false), ("fraud", true)] {
        label_all(&server, name);
        assert_eq!(blames(&server), [is_blamed; 2], "after {name}");
    }
}

#[test]
fn clearing_a_blocked_signup_lifts_its_suspension_and_no_other() {
    let (home, site, server) = start(&[]);
    let state = |id: &str| {
        let shown = home.run(&["account", "show", id, "--json"]);
        serde_json::from_str::<Value>(&shown).unwrap()["state"].take()
    };
    let [jo, al] = ["jo", "al"].map(|id| blocked(&server, &site, json!({ "account": id })));
    let login = blocked(&server, &site, json!({"account": "jo", "action": "login"}));
    label(&server, &site, &login, "false_positive");
    assert_eq!(state("jo"), "suspended");
    label(&server, &site, &jo, "false_positive");
    assert_eq!([state("jo"), state("al")], ["watch", "suspended"]);

    home.run(&["account", "lift", "al", "--to", "suspended"]);
    label(&server, &site, &al, "false_positive");
    assert_eq!(state("al"), "suspended");
}

#[test]
fn headers_are_read_in_any_case_and_as_lists() {
    let (_home, site, server) = start(&[]);
    let headers = json!({"Host": ["shop.example"], "User-Agent": ["curl/8"], "Cookie": "canary"});
    let verdict = submit(
        &server,
        &site,
        json!({"headers": headers, "country": "Narnia", "links": []}),
    );
    assert!(has(&verdict, "headers_missing") && has(&verdict, "headers_user_agent_mismatch"));
    assert!(
        !server
            .stored(&site, &verdict)
            .ok()
            .to_string()
            .contains("canary")
    );
}

#[test]
fn a_field_of_the_wrong_form_is_named() {
    let (_home, site, server) = start(&[]);
    let fields = [
        ("headers", json!("Host: shop")),
        ("country", json!(49)),
        ("links", json!("fp_1")),
        ("links", json!({"payment": {"id": 1}})),
        ("links", json!({"promo": Vec::from_iter(0..17)})),
        ("links", json!({"n".repeat(65): "x"})),
    ];
    for (field, value) in fields {
        let reply = server.post_assess(&site, json!({field: value}).to_string().as_bytes());
        assert_eq!(reply.problem(), "400 invalid_field");
        assert_eq!(reply.json()["field"], field);
    }
}
