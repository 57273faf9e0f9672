//! What an operator sees of a campaign, and can do with it.

use kinesic_lab::replay::extract;
use kinesic_testbed::Postgres;
use serde_json::{Value, json};

use super::{Visitors, stroke};
use crate::accounts::Backend;
use crate::admin::browser::{Browser, assert_says};
use crate::alerts::receivers::Receiver;
use crate::alerts::{self, ALLOW};
use crate::forgers::Forger;
use crate::support::{Home, Server, failure, wait_for};

/// Only a campaign stops these visits, though each has a single stroke and may copy the last.
const LENIENT: &str =
    "tiers.challenge = 70\nweights = { integrity = 0, velocity = 0, campaign = 2 }\n";

impl Visitors<'_> {
    fn reuse_a_stroke(&mut self, server: &Server) -> Value {
        self.sign_up(server, stroke())
    }

    /// The fourth visit forms it. Returns all four verdicts, and the campaign's id.
    fn form_a_campaign(&mut self, server: &Server) -> ([Value; 4], String) {
        let verdicts = [(); 4].map(|()| self.reuse_a_stroke(server));
        let id = verdicts[3]["campaign"]["id"].as_str().unwrap().into();
        (verdicts, id)
    }

    fn state(&self, server: &Server, account: &str) -> Value {
        Backend(server, &self.site).get(account).ok()["state"].clone()
    }

    fn wait_for_review(&self, server: &Server, accounts: &[&str]) {
        let is_in_review = |account: &&str| self.state(server, account) == "review";
        wait_for("accounts in review", || {
            accounts.iter().all(is_in_review).then_some(())
        });
    }
}

fn shop<'a>(home: &'a Home, policy: &str) -> (Visitors<'a>, Server) {
    let visitors = Visitors::new(home);
    home.apply(&format!("{LENIENT}{policy}"));
    (visitors, home.serve(&[ALLOW, "--webhook-window=0"]))
}

fn campaigns(home: &Home, site: &str) -> Value {
    serde_json::from_str(&home.run(&["campaign", "list", "--json", "--site", site])).unwrap()
}

fn is_seen_and_dismissed(home: &Home) {
    let rule = r#"rules = [{ name = "wave", when = "campaign.size >= 3", tag = "wave" }]"#;
    let ((mut visitors, server), receiver) = (shop(home, rule), Receiver::accepting());
    alerts::add(home, &[&receiver.url(), "--kind", "campaign.formed"]);
    let (verdicts, id) = visitors.form_a_campaign(&server);
    let campaign = json!({ "id": id, "ties": ["strokes"], "size": 3 });
    let told = verdicts
        .each_ref()
        .map(|it| json!([it["decision"], it["campaign"], it["tags"]]));
    assert_eq!(told[2], json!(["allow", null, []]));
    assert_eq!(told[3], json!(["challenge", campaign, ["wave"]]));

    // The first to use a stroke may be the person who was recorded.
    visitors.wait_for_review(&server, &["2", "3"]);
    assert_eq!(visitors.state(&server, "1"), "trusted");
    let account = Backend(&server, &visitors.site).get("2").ok();
    assert_eq!(account["reasons"][0]["code"], "account_campaign");
    let stored = verdicts
        .each_ref()
        .map(|it| server.stored(&visitors.site, it).ok());
    let ids = stored.each_ref().map(|it| it["campaign_id"].as_str());
    assert_eq!(ids, [None, Some(&*id), Some(&id), Some(&id)]);

    visitors.reuse_a_stroke(&server);
    receiver.wait(1);
    let waiting = || home.with_store(async |it| it.outbox_depth().await.unwrap().alerts);
    wait_for("the alerts", || (waiting() == 0).then_some(()));
    let alerts = receiver.alerts();
    assert_eq!(
        Vec::from_iter(alerts.iter().map(|it| &it["campaign"])),
        [&id]
    );

    let (mut reviewer, path) = (
        Browser::of(home, &server, "reviewer"),
        format!("/sites/1/campaigns/{id}"),
    );
    assert_says(&reviewer.get("/sites/1/campaigns"), &id);
    let page = reviewer.get(&path);
    for words in [
        "The paths of 4 visits",
        "It grew to 4 stored visits",
        "repeat the same pointer strokes",
    ] {
        assert_says(&page, words);
    }

    (server.report(
        &visitors.site,
        &verdicts[1],
        json!({ "label": "legitimate" }),
    ))
    .ok();
    assert_eq!(
        [visitors.state(&server, "2"), visitors.state(&server, "3")],
        ["trusted", "review"]
    );
    for _ in 0..2 {
        assert_eq!(reviewer.post(&path, &[("do", "dismiss")]).status, 303);
    }
    assert_eq!(visitors.state(&server, "3"), "trusted");
    let is_forgotten = || home.with_store(async |it| it.campaign_news().await.unwrap().is_empty());
    wait_for("the scorer to follow", || is_forgotten().then_some(()));
    assert_ne!(visitors.reuse_a_stroke(&server)["campaign"]["id"], id);
    assert!(failure(&mut home.command(&["campaign", "confirm", &id])).contains("dismissed"));

    home.run(&["account", "erase", "3"]);
    assert_says(&reviewer.get(&path), "It grew to 3 stored visits");
    home.run(&["audit", "verify"]);
}

#[test]
fn a_campaign_is_told_shown_and_dismissed_and_its_earlier_accounts_are_reviewed() {
    is_seen_and_dismissed(&Home::new());
}

#[test]
fn and_so_it_is_on_postgres() {
    is_seen_and_dismissed(&Home::on(&Postgres::shared_database().unwrap()));
}

#[test]
fn nobody_is_sent_to_review_from_shadow_mode_or_an_allow_list() {
    for policy in ["shadow = true", "allow.accounts = ['2', '3']"] {
        let home = Home::new();
        let (mut visitors, server) = shop(&home, policy);
        visitors.form_a_campaign(&server);
        let waiting = || home.with_store(async |it| it.waiting_members(0, 9).await.unwrap());
        wait_for("the members", || waiting().is_empty().then_some(()));
        assert_eq!(campaigns(&home, "shop")[0]["size"], 3);
        assert_ne!(visitors.state(&server, "2"), "review", "{policy}");
    }
}

#[test]
fn a_policy_can_turn_campaigns_off() {
    let home = Home::new();
    let (mut visitors, server) = shop(&home, "campaigns.enabled = false");
    for _ in 0..6 {
        assert_eq!(visitors.reuse_a_stroke(&server)["campaign"], Value::Null);
    }
    assert_eq!(campaigns(&home, "shop"), json!([]));
}

#[test]
fn only_sites_that_opt_in_share_a_campaign_and_its_dismissal() {
    let home = Home::new();
    let (mut visitors, server) = shop(&home, "campaigns.share = true");
    let (blog, forum) = (home.add_site("blog"), home.add_site("forum"));
    home.run(&["policy", "apply", "policy.toml", "--site", "blog"]);
    let (_, id) = visitors.form_a_campaign(&server);
    let has_followed = || home.with_store(async |it| it.campaign_news().await.unwrap().is_empty());
    let wait_for_status = |status: &str| {
        let has_it = || campaigns(&home, "blog")[0]["status"] == status && has_followed();
        wait_for(status, || has_it().then_some(()));
    };
    wait_for_status("open");
    for (site, expected) in [(blog, json!(id)), (forum, Value::Null)] {
        visitors.site = site;
        assert_eq!(visitors.reuse_a_stroke(&server)["campaign"]["id"], expected);
    }
    home.run(&["campaign", "dismiss", &id, "--site", "shop"]);
    wait_for_status("dismissed");
}

#[test]
fn a_confirmed_campaign_is_carried_to_another_deployment_in_a_file() {
    let (home, other) = (Home::new(), Home::new());
    let (mut visitors, server) = shop(&home, "");
    let (verdicts, id) = visitors.form_a_campaign(&server);
    let export = ["campaign", "export", &id];
    assert!(failure(&mut home.command(&export)).contains("only a confirmed one"));
    home.run(&["campaign", "confirm", &id]);
    let file = home.run(&export);
    let personal = [
        verdicts[3]["id"].as_str().unwrap(),
        &visitors.site.sitekey,
        "unix_ms",
    ];
    assert!(!personal.iter().any(|it| file.contains(it)));

    let (mut visitors, server) = shop(&other, "");
    let before = visitors.reuse_a_stroke(&server);
    let changed = |name: &str, value: Value| {
        let mut file: Value = serde_json::from_str(&file).unwrap();
        *file.pointer_mut(name).unwrap() = value;
        file.to_string()
    };
    for (text, cause) in [
        (file[..file.len() / 2].into(), "cut short"),
        ("{}".into(), "not a campaign file"),
        (changed("/kinesic_campaign", json!(2)), "has format 2"),
        (changed("/campaign/ties", json!(["keys"])), "checksum"),
        (changed("/campaign/strokes/0/1", json!(0)), "out of range"),
    ] {
        other.write("wave.json", text);
        let said = failure(&mut other.command(&["campaign", "import", "wave.json"]));
        assert!(said.contains("wave.json") && said.contains(cause), "{said}");
    }
    assert_eq!(campaigns(&other, "shop"), json!([]));

    // As PowerShell saves what a command prints, after an editor has indented it.
    let text = format!(
        "\u{feff}{:#}\r\n",
        serde_json::from_str::<Value>(&file).unwrap()
    );
    other.write(
        "wave.json",
        Vec::from_iter(text.encode_utf16().flat_map(u16::to_le_bytes)),
    );
    other.run(&["campaign", "import", "wave.json"]);
    visitors.wait_for_review(&server, &["1"]);
    assert_eq!(
        server.stored(&visitors.site, &before).ok()["campaign_id"],
        id
    );
    drop(server);
    assert_eq!(
        visitors.reuse_a_stroke(&other.serve(&[]))["campaign"]["id"],
        id
    );
}

#[test]
fn a_spent_token_adds_nothing_to_a_campaign() {
    let home = Home::new();
    let (mut visitors, server) = shop(&home, "");
    visitors.form_a_campaign(&server);
    let forger = Forger::patient(&home, &visitors.site, &server, extract(&stroke()));
    let request = json!({ "action": "signup", "token": forger.token(&server, "signup", 1) });
    let sizes = [(); 3].map(|()| server.assess_with(&visitors.site, request.clone()));
    assert_eq!(
        sizes.map(|it| it["campaign"]["size"].as_u64()),
        [Some(4), None, None]
    );
    assert_eq!(visitors.reuse_a_stroke(&server)["campaign"]["size"], 5);
}
