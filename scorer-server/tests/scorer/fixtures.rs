//! What each version stored must open in every later one. The folders of `tests/fixtures` never
//! change. After a change of format, add one:
//!
//!     KINESIC_FIXTURE=database-N cargo test --test scorer write_a_fixture -- --ignored

use std::fs;
use std::path::{Path, PathBuf};

use kinesic_wire::open_token;
use serde_json::{Value, json};

use crate::support::{Home, Page, Server, Site, focus};

const POLICY: &str = "[tiers]\nmonitor = 10\n";
const FILES: [&str; 2] = ["kinesic.db", "kinesic.db.key"];

fn fixtures() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures")
}

fn get(server: &Server, site: &Site, path: &str) -> Value {
    (server.send("GET", path, &[("authorization", &site.bearer())], b"")).ok()
}

/// A later version may add members.
#[track_caller]
fn assert_holds(now: &Value, then: &Value) {
    match (now, then) {
        (Value::Object(now), Value::Object(then)) => {
            (then.iter()).for_each(|(name, then)| assert_holds(&now[name], then));
        }
        (Value::Array(now), Value::Array(then)) if now.len() == then.len() => {
            now.iter()
                .zip(then)
                .for_each(|(now, then)| assert_holds(now, then));
        }
        _ => assert_eq!(now, then),
    }
}

#[test]
fn every_earlier_database_and_token_still_opens() {
    let folders = Vec::from_iter(fs::read_dir(fixtures()).unwrap().flatten());
    assert!(!folders.is_empty());
    for folder in folders.iter().map(|entry| entry.path()) {
        let mut home = Home::new();
        for name in FILES.iter().filter(|name| folder.join(name).exists()) {
            fs::copy(folder.join(name), home.path().join(name)).unwrap();
        }
        let kept: Value =
            serde_json::from_slice(&fs::read(folder.join("contents.json")).unwrap()).unwrap();
        home.with_store(async |store| {
            let made_unix_ms = kept["unix_ms"].as_u64().unwrap();
            let keys = store.ticket_keys_at(made_unix_ms).await.unwrap();
            let token = open_token(kept["token"].as_str().unwrap(), &keys, made_unix_ms).unwrap();
            assert_eq!(token.batch.records, [focus(2)]);
            let spent = store.earlier_tokens_ms((&token.batch.ticket).into(), "signup");
            assert_eq!(spent.await.unwrap(), [token.batch.clock.now_ms]);
        });
        assert!(
            home.run(&["policy", "show", "--site", "shop"])
                .contains(POLICY)
        );

        for schedule in kinesic_store::retention::SCHEDULES {
            let variable = format!(
                "KINESIC_{}",
                schedule.setting.to_uppercase().replace('-', "_")
            );
            home = home.with(variable.leak(), "forever");
        }
        let (server, site) = (
            home.serve(&[]),
            serde_json::from_value(kept["site"].clone()).unwrap(),
        );
        for (path, then) in kept["replies"].as_object().unwrap() {
            assert_holds(&get(&server, &site, path), then);
        }
        let verdict = server.assess(&site, &Page::open(&server, &site).token());
        assert_eq!(verdict["token"]["valid"], true);
        home.run(&["audit", "verify"]);
    }
}

#[test]
fn a_backup_does_not_upgrade_an_earlier_database() {
    let (home, old) = (
        Home::new(),
        fs::read(fixtures().join("database-4/kinesic.db")).unwrap(),
    );
    let path = home.write("kinesic.db", &old);
    let said = crate::support::failure(&mut home.command(&["backup", "b.db"]));
    assert!(said.contains("earlier version"), "{said}");
    assert!(fs::read(path).unwrap() == old);
}

#[test]
#[ignore = "writes into the source tree"]
fn write_a_fixture() {
    let folder = fixtures().join(std::env::var("KINESIC_FIXTURE").unwrap());
    fs::create_dir(&folder).unwrap();
    let home = Home::new();
    let site = home.add_site("shop");
    home.apply(POLICY);
    let mut server = home.serve(&[]);
    let mut page = Page::open(&server, &site);
    page.send(&server, [focus(1)]);
    page.record(focus(2));
    let token = page.token();
    let mut paths = Vec::new();
    for token in [&token, "forged"] {
        let request = json!({"token": token, "ip": "203.0.113.7", "email": "zoë@example.com", "account": "zoë/1"});
        let verdict = server.assess_with(&site, request);
        paths.push(format!(
            "/v1/assessments/{}",
            verdict["id"].as_str().unwrap()
        ));
    }
    let (outcome, bearer) = (format!("{}/outcome", paths[0]), site.bearer());
    let label = br#"{"step_up": "passed", "label": "legitimate"}"#;
    (server.send("POST", &outcome, &[("authorization", &bearer)], label)).ok();
    let contents = json!({
        "site": {"sitekey": site.sitekey, "secret": site.secret},
        "token": token,
        "unix_ms": jiff::Timestamp::now().as_millisecond(),
        "replies": Value::from_iter(paths.iter().map(|path| (path, get(&server, &site, path)))),
    });
    server.signal("TERM");
    assert!(server.exit().success());
    fs::write(folder.join("contents.json"), format!("{contents:#}\n")).unwrap();
    for name in FILES.iter().filter(|name| home.path().join(name).exists()) {
        fs::copy(home.path().join(name), folder.join(name)).unwrap();
    }
}
