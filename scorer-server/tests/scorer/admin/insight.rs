//! The overview, assessments, accounts and heat maps.

use kinesic_wire::Record;
use kinesic_wire::record::{Click, Device, PageView};
use serde_json::{Value, json};

use super::browser::{Browser, assert_says};
use crate::support::{Page, Reply, Server, Site, start, start_with_policy};

const POLICY: &str = r#"
deny.accounts = ["blocked"]
allow.accounts = ["allowed"]
actions.quiet.shadow = true
"#;
const HOSTILE: &str = "=cmd|'<b>x</b>',\"é";

fn submit(server: &Server, site: &Site, mut request: Value) -> String {
    let action = request["action"].as_str().unwrap_or("signup");
    request["token"] = Page::open(server, site).token_for(action).into();
    server.assess_with(site, request)["id"]
        .as_str()
        .unwrap()
        .into()
}

fn label(browser: &mut Browser<'_>, id: &str, label: &str) {
    let reply = browser.post(&format!("/sites/1/assessments/{id}"), &[("label", label)]);
    assert_eq!(reply.status, 303);
}

/// Without its tags, and with a bar wherever some were.
fn words(page: &Reply) -> String {
    let texts = page
        .text()
        .split('<')
        .filter_map(|it| Some(it.split_once('>')?.1));
    Vec::from_iter(texts.filter(|it| !it.is_empty())).join("|")
}

/// The ids that a list links to, over all of its pages.
fn listed(browser: &mut Browser<'_>, query: &str) -> Vec<String> {
    let page = browser.get(&format!("/sites/1/assessments?{query}"));
    assert_eq!(page.status, 200);
    let links = page.text().split("/assessments/").skip(1);
    let mut ids = Vec::from_iter(links.map(|it| it.split('"').next().unwrap().into()));
    if let Some((before, _)) = page.text().split_once(r#"" rel="next""#) {
        ids.extend(listed(
            browser,
            &before.rsplit('?').next().unwrap().replace("&amp;", "&"),
        ));
    }
    ids
}

#[test]
fn the_overview_counts_what_was_assessed_and_each_label_once() {
    let (home, site, server) = start_with_policy(POLICY);
    let mut reviewer = Browser::of(&home, &server, "reviewer");
    assert_says(
        &reviewer.get("/sites/1/overview"),
        "No assessments in this period",
    );
    let of = |account| submit(&server, &site, json!({ "account": account }));
    let [.., blocked, challenged] = [
        "allowed", "allowed", "blocked", "blocked", "blocked", "blocked", "unknown",
    ]
    .map(of);
    submit(
        &server,
        &site,
        json!({ "account": "blocked", "action": "quiet" }),
    );
    server.assess(&home.add_site("other"), "");
    for word in ["fraud", "legitimate", "legitimate"] {
        label(&mut reviewer, &blocked, word);
    }
    for word in ["legitimate", "fraud"] {
        label(&mut reviewer, &challenged, word);
    }

    let page = words(&reviewer.get("/sites/1/overview?period=24h"));
    for figures in [
        "Assessments|8|3 let through",
        "Challenged|12.5%|1 of 8",
        "Blocked|50.0%|4 of 8",
        "False positives|20.0%|1 of 5 stops",
        "Median verdict|≤ ",
        "|1 decided|",
        "Answered|1|0.0%|0.0%|If enforced|1|0.0%|100.0%",
    ] {
        assert!(page.contains(figures), "no {figures} in {page}");
    }
}

#[test]
fn the_overview_parts_an_experiments_variants() {
    let policy = "[experiment]\nname = \"trial\"\npercent = 50\nb.deny.ips = [\"203.0.113.7\"]";
    let (home, site, server) = start_with_policy(policy);
    let assess = |n: u32| server.assess_with(&site, json!({ "account": n, "ip": "203.0.113.7" }));
    let in_b = (0..20)
        .map(assess)
        .filter(|it| it["policy"]["variant"] == "b")
        .count();
    let page = words(&Browser::of(&home, &server, "viewer").get("/sites/1/overview"));
    let rows = format!(
        "Variant a|{}|100.0%|0.0%|Variant b|{in_b}|0.0%|100.0%",
        20 - in_b
    );
    assert!(page.contains(&rows), "{page}");
}

#[test]
fn assessments_are_searched_filtered_and_paged() {
    let (home, site, server) = start_with_policy(POLICY);
    let mut viewer = Browser::of(&home, &server, "viewer");
    let request = json!({ "account": "blocked", "email": "jo@example.com", "ip": "2001:db8::7", "action": "pay" });
    let jo = submit(&server, &site, request.clone());
    let refused = Vec::from_iter((0..27).map(|_| server.assess(&site, "")));
    let ids = Vec::from_iter(
        refused
            .iter()
            .rev()
            .map(|it| it["id"].as_str().unwrap().to_owned()),
    );
    let foreign = server.assess_with(&home.add_site("other"), request);

    let jo = [jo];
    assert_eq!(listed(&mut viewer, ""), [&ids[..], &jo].concat());
    for query in [
        "q=jo@example.com",
        "q=2001:DB8:0::7",
        "q=blocked",
        &format!("q={}", jo[0]),
        "decision=block",
        "action=pay&decision=block&period=24h",
    ] {
        assert_eq!(listed(&mut viewer, query), jo, "{query}");
    }
    let reason = refused[0]["reasons"][0]["code"].as_str().unwrap();
    assert_eq!(listed(&mut viewer, &format!("reason={reason}")), ids);
    let foreign = foreign["id"].as_str().unwrap();
    for query in [
        "q=blocked&decision=allow",
        "risk=100&decision=challenge",
        &format!("reason={}", &reason[1..]),
        &format!("q={foreign}"),
    ] {
        assert_eq!(listed(&mut viewer, query), [""; 0], "{query}");
    }
    assert_eq!(
        viewer
            .get(&format!("/sites/1/assessments/{foreign}"))
            .status,
        404
    );
    assert_says(
        &viewer.get("/sites/1/assessments?risk=high"),
        "from 0 to 100",
    );
}

#[test]
fn hostile_text_stays_text_in_pages_and_cells() {
    let (home, site, server) = start(&[]);
    let mut viewer = Browser::of(&home, &server, "viewer");
    let id = submit(
        &server,
        &site,
        json!({ "account": HOSTILE, "email": HOSTILE, "action": HOSTILE }),
    );
    server.assess(&site, "");
    let text = String::from_iter(url::form_urlencoded::byte_serialize(HOSTILE.as_bytes()));
    for path in [
        format!("assessments?q={text}"),
        format!("assessments/{id}"),
        "accounts".into(),
        format!("accounts/one?id={text}"),
    ] {
        let page = viewer.get(&format!("/sites/1/{path}"));
        assert_says(&page, "&lt;b&gt;x");
        assert!(!page.text().contains("<b>x"), "{path}");
    }
    let export = viewer.get(&format!("/sites/1/assessments.csv?action={text}"));
    let rows = Vec::from_iter(
        csv::Reader::from_reader(&export.body[..])
            .into_records()
            .flatten(),
    );
    let inert = format!("'{HOSTILE}");
    assert_eq!(rows.len(), 1);
    assert_eq!(
        [0, 2, 7, 9].map(|at| &rows[0][at]),
        [&id, &inert, &inert, &inert]
    );
}

#[test]
fn an_account_is_linked_lifted_exported_and_erased() {
    let (home, site, server) = start(&[]);
    let mut admin = Browser::of(&home, &server, "admin");
    let [first, _] = ["a/1", "twin"].map(|id| {
        submit(
            &server,
            &site,
            json!({ "account": id, "ip": "203.0.113.7" }),
        )
    });
    assert!(
        words(&admin.get(&format!("/sites/1/assessments/{first}")))
            .contains("Linked accounts|twin|Same IP")
    );
    home.run(&["account", "lift", "a/1", "--to", "suspended"]);
    assert!(words(&admin.get("/sites/1/accounts?state=suspended")).contains("State since|a/1|"));

    admin.post("/sites/1/accounts/lift", &[("id", "a/1")]);
    let export = admin.get("/sites/1/accounts/export?id=a%2F1");
    assert_says(&export, r#""state":"trusted""#);
    assert_says(&export, &first);

    assert_eq!(
        admin
            .post("/sites/1/accounts/erase", &[("id", "a/1")])
            .status
            / 100,
        4
    );
    assert_eq!(admin.get("/sites/1/accounts/one?id=a%2F1").status, 200);
    admin.post("/sites/1/accounts/erase", &[("id", "a/1"), ("sure", "yes")]);
    assert_eq!(admin.get("/sites/1/accounts/one?id=a%2F1").status, 404);
    assert_eq!(listed(&mut admin, "").len(), 1);
}

#[test]
fn a_heat_map_has_its_own_pages_clicks_and_follows_labels() {
    let (home, site, server) = start(&[]);
    let mut reviewer = Browser::of(&home, &server, "reviewer");
    for (path, word, times_ms) in [
        ("/pay", "fraud", [50, 200]),
        ("/pay", "legitimate", [200, 300]),
        ("/join", "fraud", [200, 300]),
    ] {
        let mut page = Page::open(&server, &site);
        times_ms
            .into_iter()
            .for_each(|at_ms| page.record(click(at_ms)));
        page.record(Record::PageView(PageView {
            start_ms: 100,
            duration_ms: 500,
            path: path.into(),
            reached: None,
            hidden_ms: None,
            scrolling: None,
        }));
        label(
            &mut reviewer,
            server.assess(&site, &page.token())["id"].as_str().unwrap(),
            word,
        );
    }
    let page = reviewer.get("/sites/1/heat?page=/pay");
    assert_says(&page, "People. Clicks: 2 in all");
    assert_says(&page, "Bots. Clicks: 1 in all");
    assert_says(&page, "M32 18h1");
}

fn click(at_ms: u32) -> Record {
    Record::Click(Click {
        at_ms,
        hold_ms: None,
        device: Device::Mouse,
        untrusted: false,
        position: Some((640, 360)),
        place: None,
        pressure_percent: None,
        contact_px: None,
        approach_moves: 0,
        settle_ms: None,
        last_step_px: None,
    })
}
