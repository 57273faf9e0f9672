use serde_json::json;

use super::browser::{Browser, assert_says, field};
use crate::support::{Page, Reply, at_once, start, start_with_policy};

fn submit(browser: &mut Browser<'_>, action: &str, base: &str, policy: &str) -> Reply {
    let text = format!("format = 1\n{policy}").replace('\n', "\r\n");
    browser.post(
        "/sites/1/policy",
        &[("do", action), ("base", base), ("text", &text)],
    )
}

fn figure(label: &str, value: usize) -> String {
    format!("<span>{label}</span><strong>{value}</strong>")
}

#[test]
fn every_mistake_has_its_line_and_the_draft_is_kept() {
    let (home, _, server) = start(&[]);
    let mut admin = Browser::of(&home, &server, "admin");
    let reply = submit(
        &mut admin,
        "apply",
        "0",
        "shadwo = true\n\n[deny]\nips = [\"</textarea>\"]",
    );
    assert_eq!(reply.status, 400);
    for words in [
        "Line 2",
        "Line 5",
        "ips = [&quot;&lt;/textarea&gt;&quot;]</textarea>",
    ] {
        assert_says(&reply, words);
    }
    assert!(home.run(&["policy", "history"]).contains("version 0"));
}

#[test]
fn of_edits_from_one_version_only_one_is_applied() {
    let (home, _, server) = start(&[]);
    let admin = Browser::of(&home, &server, "admin");
    let drafts = Vec::from_iter((60..66).map(|tier| format!("tiers.challenge = {tier}")));
    let mut replies = at_once(&drafts, |draft| {
        submit(&mut admin.clone(), "apply", "0", draft)
    });
    replies.sort_by_key(|it| it.status);
    assert_eq!(
        Vec::from_iter(replies.iter().map(|it| it.status)),
        [303, 409, 409, 409, 409, 409]
    );
    let winner = home.run(&["policy", "show"]);
    assert_says(
        &replies[1],
        &format!("+ {}", winner.lines().last().unwrap()),
    );
    assert_eq!(field(&replies[1], "base"), Some("1"));
}

#[test]
fn a_restored_version_is_in_force_at_once() {
    let (home, site, server) = start_with_policy("deny.accounts = [\"7\"]");
    let mut admin = Browser::of(&home, &server, "admin");
    let assess = || server.assess_with(&site, json!({ "account": "7" }));
    submit(&mut admin, "apply", "1", "");
    assert_eq!(assess()["decision"], "challenge");
    assert_eq!(
        admin.post("/sites/1/policy/1", &[("base", "1")]).status,
        409
    );
    assert_eq!(
        admin.post("/sites/1/policy/1", &[("base", "2")]).status,
        303
    );
    assert_eq!(assess()["decision"], "block");
    assert_says(&admin.get("/sites/1/policy"), "Version 3 is in force");
}

#[test]
fn a_trial_counts_what_the_draft_then_really_decides() {
    let (home, site, server) = start(&[]);
    let mut admin = Browser::of(&home, &server, "admin");
    let traffic = || {
        let requests = [
            json!({ "email": "a@one.example" }),
            json!({ "email": "b@two.example", "ip": "8.8.8.8" }),
            json!({ "email": "c@mailinator.com" }),
            json!({ "email": "d@four.example", "headers": { "user-agent": "curl/8", "host": "shop.example" } }),
        ];
        requests.map(|mut request| {
            request["token"] = Page::open(&server, &site).token().into();
            server.assess_with(&site, request)["decision"].clone()
        })
    };
    let before = traffic();
    assert_says(&submit(&mut admin, "try", "0", ""), &figure("Changed", 0));
    let drafts = [
        "tiers.challenge = 90",
        "deny.domains = [\"one.example\"]\nallow.ips = [\"8.8.0.0/16\"]",
        "[[rules]]\nname = \"r\"\nwhen = \"email.disposable\"\ndecision = \"block\"",
        "weights.email = 20\ntiers.block = 70",
    ];
    let trials = drafts.map(|draft| submit(&mut admin, "try", "0", draft));
    assert!(home.run(&["policy", "history"]).contains("version 0"));
    for (version, (draft, trial)) in drafts.iter().zip(trials).enumerate() {
        submit(&mut admin, "apply", &version.to_string(), draft);
        let changed = before
            .iter()
            .zip(traffic())
            .filter(|(a, b)| *a != b)
            .count();
        assert!(changed > 0, "{draft}");
        assert_says(&trial, &figure("Changed", changed));
        assert_says(&trial, "every assessment");
    }
}

/// The policy reads what only a request has: its country, the account's state before it, mailboxes
/// like its own, evidence from its headers, and for the A/B test nothing but the visit's id.
#[test]
fn a_trial_of_the_policy_in_force_changes_nothing() {
    let policy = r#"
        weights = { browser = 3, velocity = 2 }
        tiers = { challenge = 60, block = 85 }
        rules = [
            { name = "country", when = 'country == "FR"', decision = "block" },
            { name = "known", when = 'account_state == "watch"', decision = "allow" },
            { name = "numbered", when = "accounts.stem_day > 2", decision = "challenge" },
        ]
        experiment = { name = "half", percent = 50, b.tiers.challenge = 30 }"#;
    let (home, site, server) = start_with_policy(policy);
    let mut deciders = std::collections::BTreeSet::new();
    for round in 0..8 {
        for mut request in [
            json!({}),
            json!({ "country": "fr" }),
            json!({ "account": "jo" }),
            json!({ "email": format!("sam{round}@one.example") }),
            json!({ "headers": { "user-agent": "curl/8", "host": "shop.example" } }),
        ] {
            request["token"] = Page::open(&server, &site).token().into();
            let reply = server.assess_with(&site, request);
            deciders.insert(reply["policy"]["decided_by"].as_str().unwrap().to_owned());
        }
    }
    let expected = ["rules.country", "rules.known", "rules.numbered", "tiers"];
    assert_eq!(Vec::from_iter(deciders), expected);
    let trial = submit(
        &mut Browser::of(&home, &server, "admin"),
        "try",
        "1",
        policy,
    );
    assert_says(&trial, "of the last 7 days: 40.");
    assert_says(&trial, &figure("Changed", 0));
}
