use serde_json::{Value, json};

use crate::support::{Page, Server, Site, failure, start, start_with_policy, wait_for};

/// A visit that shows nothing, which the default tiers challenge.
fn assess(server: &Server, site: &Site, mut request: Value) -> Value {
    request["token"] = Page::open(server, site).token().into();
    server.assess_with(site, request)
}

fn decided(verdict: &Value) -> String {
    let [decision, by] = [&verdict["decision"], &verdict["policy"]["decided_by"]];
    format!("{} by {}", decision.as_str().unwrap(), by.as_str().unwrap())
}

#[test]
fn a_running_scorer_follows_each_good_policy_and_no_bad_one() {
    let (home, site, server) = start(&[]);
    let under = |version: u32| {
        wait_for("the policy", || {
            Some(assess(&server, &site, json!({}))).filter(|it| it["policy"]["version"] == version)
        })
    };
    assert_eq!(decided(&under(0)), "challenge by tiers");
    home.apply("tiers.challenge = 70");
    assert_eq!(decided(&under(1)), "monitor by tiers");

    home.write("bad.toml", "format = 1\nshadwo = true\n\ntiers.block = 200");
    let refusal = failure(&mut home.command(&["policy", "apply", "bad.toml"]));
    assert!(refusal.contains("line 2: unknown key `shadwo`; did you mean `shadow`?"));
    assert!(refusal.contains("line 4: "), "{refusal}");
    assert!(home.apply("tiers.challenge = 70").contains("already"));

    home.apply("tiers.block = 52");
    let verdict = under(2);
    assert_eq!(decided(&verdict), "block by tiers");
    let stored = server.stored(&site, &verdict).ok();
    assert_eq!(stored["policy"], verdict["policy"]);
    assert_eq!(stored["model"].as_str().unwrap().len(), 16);
    assert_eq!(
        home.run(&["policy", "show", "1"]),
        "format = 1\ntiers.challenge = 70\n"
    );
    assert_eq!(home.run(&["policy", "history"]).lines().count(), 2);
}

#[test]
fn a_policy_is_one_sites_and_the_default_can_be_applied_as_shown() {
    let (home, _, server) = start_with_policy("shadow = true");
    let other = home.add_site("other");
    assert_eq!(assess(&server, &other, json!({}))["decision"], "challenge");
    assert!(failure(&mut home.command(&["policy", "show"])).contains("--site"));
    home.write(
        "default.toml",
        home.run(&["policy", "show", "--site", "other"]),
    );
    home.run(&["policy", "check", "default.toml"]);
}

#[test]
fn a_stored_policy_that_this_build_cannot_read_leaves_the_older_in_force() {
    let (home, site, server) = start_with_policy("shadow = true");
    drop(server);
    home.with_store(async |store| {
        let id = store.sites().await.unwrap()[0].id;
        store.add_policy(id, "format = 2", 0).await.unwrap()
    });
    let server = home.serve(&[]);
    assert_eq!(assess(&server, &site, json!({}))["policy"]["version"], 1);
    assert!(server.log().contains("cannot read a policy"));
}

#[test]
fn lists_and_rules_see_the_request() {
    let (_home, site, server) = start_with_policy(
        r#"allow.ips = ["10.1.0.0/16"]
           deny.domains = ["@Example.ORG"]
           rules = [{ name = "temp", when = "email.disposable", decision = "block", tag = "temp" }]"#,
    );
    let ask = |request| assess(&server, &site, request);
    assert_eq!(
        decided(&ask(json!({ "ip": "10.1.2.3:80" }))),
        "allow by allow.ips"
    );
    assert_eq!(
        decided(&ask(json!({ "email": "A@x.example.org" }))),
        "block by deny.domains"
    );
    let verdict = ask(json!({ "email": "a@mailinator.com" }));
    assert_eq!(decided(&verdict), "block by rules.temp");
    assert_eq!(verdict["tags"], json!(["temp"]));
}

#[test]
fn shadow_mode_answers_allow_and_records_what_would_have_happened() {
    let (_home, site, server) = start_with_policy(
        r#"shadow = true
           proof_of_work = true
           rules = [{ name = "all", when = "true", tag = "queue" }]"#,
    );
    let verdict = assess(&server, &site, json!({}));
    assert_eq!(
        (&verdict["decision"], &verdict["tags"]),
        (&json!("allow"), &json!([]))
    );
    assert_eq!(verdict["work"], Value::Null);
    let would_be = json!({ "decision": "challenge", "tags": ["queue"] });
    assert_eq!(server.stored(&site, &verdict).ok()["shadow"], would_be);
}

#[test]
fn no_policy_lets_a_bad_token_through() {
    let (_home, site, server) = start_with_policy(
        r#"actions.tiers.tiers = { monitor = "never" }
           actions.weights = { weights = { integrity = 0 }, tiers = { challenge = 60 } }
           actions.list.allow.accounts = [7]
           actions.rule.rules = [{ name = "all", when = "true", decision = "monitor" }]
           actions.shadow.shadow = true"#,
    );
    for action in ["tiers", "weights", "list", "rule", "shadow"] {
        let token = Page::open(&server, &site).token_for(action);
        let ask = |token| {
            let request = json!({ "token": token, "action": action, "account": 7 });
            server.assess_with(&site, request)["decision"] == "challenge"
        };
        let stopped = [&*token, &token, "", "forged"].map(ask);
        assert_eq!(stopped, [false, true, true, true], "{action}");
    }
}

#[test]
fn an_experiment_keeps_each_mailbox_on_its_side() {
    let (_home, site, server) =
        start_with_policy(r#"experiment = { name = "soft", percent = 50, b.shadow = true }"#);
    let side = |email: String| {
        let verdict = assess(&server, &site, json!({ "email": email }));
        assert_eq!(verdict["policy"]["experiment"], "soft");
        let in_b = verdict["policy"]["variant"] == "b";
        assert_eq!(verdict["decision"] == "allow", in_b);
        in_b
    };
    let sides =
        |tag| Vec::from_iter(('a'..='l').map(|name| side(format!("{name}{tag}@gmail.com"))));
    let first = sides("");
    assert!(first.contains(&true) && first.contains(&false));
    assert_eq!(sides("+again"), first);
}
