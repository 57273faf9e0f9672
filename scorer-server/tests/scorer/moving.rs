//! Backups, restores, moves between databases, and new keys.

use std::sync::atomic::{AtomicBool, Ordering};

use kinesic_testbed::Postgres;
use serde_json::{Value, json};

use crate::support::{Home, Page, Server, Site, failure, focus, start, wait_for};

fn sign_up(server: &Server, site: &Site) -> (String, Value) {
    let mut page = Page::open(server, site);
    page.send(server, [focus(1)]);
    let token = page.token();
    let request = json!({"token": token, "ip": "203.0.113.7", "email": "zoë@example.com", "account": "a\u{1}0/é"});
    (token, server.assess_with(site, request))
}

#[track_caller]
fn assert_carries_on(server: &Server, site: &Site, (token, verdict): &(String, Value)) {
    let stored = server.stored(site, verdict).ok();
    assert_eq!(stored["email"], "zoë@example.com");
    assert_eq!(stored["account"], "a\u{1}0/é");
    assert_eq!(stored["reasons"], verdict["reasons"]);
    assert_eq!(server.assess(site, token)["token"]["error"], "reused");
    assert_eq!(sign_up(server, site).1["token"]["valid"], true);
}

#[test]
fn a_scorer_moves_to_postgres_with_all_that_it_had() {
    let (home, site, server) = start(&[]);
    home.apply("");
    let gone = home.add_site("gone");
    let mut stale = Page::open(&server, &gone);
    home.run(&["site", "remove", "gone"]);
    let before = sign_up(&server, &site);
    let mut open_page = Page::open(&server, &site);
    drop(server);

    // The machine's usual key for PostgreSQL is already another database's.
    let state = home.path().display().to_string();
    let home = home.with("XDG_STATE_HOME", &state);
    let other = Postgres::shared_database().unwrap();
    home.run(&["site", "list", "--database", &other]);
    let url = Postgres::shared_database().unwrap();
    home.run(&["migrate", "--to", &url]);
    let again = failure(&mut home.command(&["migrate", "--to", &url]));
    assert!(again.contains("not empty"), "{again}");

    let home = home.with("KINESIC_DATABASE", &url);
    let server = home.serve(&[]);
    assert_carries_on(&server, &site, &before);
    let verdict = server.assess(&site, &open_page.token());
    assert_eq!(
        json!([verdict["token"]["valid"], verdict["policy"]["version"]]),
        json!([true, 1])
    );
    let newer = home.add_site("newer");
    assert_eq!(
        server.assess(&newer, &stale.token())["token"]["valid"],
        false
    );
    home.run(&["audit", "verify"]);
    home.run(&["audit", "verify", "--database", &other]);
}

#[test]
fn a_backup_taken_under_load_restores_into_either_database() {
    let postgres = || Postgres::shared_database().unwrap();
    for home in [Home::new(), Home::on(&postgres())] {
        let (site, server) = (home.add_site("shop"), home.serve(&[]));
        let before = sign_up(&server, &site);
        let done = AtomicBool::new(false);
        std::thread::scope(|scope| {
            scope.spawn(|| {
                for _ in (0..2000).take_while(|_| !done.load(Ordering::Relaxed)) {
                    assert_eq!(sign_up(&server, &site).1["token"]["valid"], true);
                }
            });
            home.run(&["backup", "my backup.db"]);
            done.store(true, Ordering::Relaxed);
        });
        assert!(failure(&mut home.command(&["backup", "my backup.db"])).contains("exists"));

        let elsewhere = Home::new();
        std::fs::copy(
            home.path().join("my backup.db"),
            elsewhere.path().join("kinesic.db"),
        )
        .unwrap();
        assert!(failure(&mut elsewhere.command(&["audit", "verify"])).contains("key"));
        let key = home.path().join("kinesic.db.key").display().to_string();
        let (elsewhere, url) = (elsewhere.with("KINESIC_KEY_FILE", &key), postgres());
        elsewhere.run(&["migrate", "--from", "sqlite://kinesic.db", "--to", &url]);
        for url in ["sqlite://kinesic.db", &url] {
            assert_carries_on(&elsewhere.serve(&["--database", url]), &site, &before);
            elsewhere.run(&["audit", "verify", "--database", url]);
        }
    }
}

#[test]
fn a_database_that_is_not_there_is_neither_copied_nor_made() {
    let home = Home::new();
    for command in [
        &["backup", "b.db"][..],
        &["key", "rotate", "--revoke"],
        &["migrate", "--to", "sqlite://b.db"],
    ] {
        assert!(failure(&mut home.command(command)).contains("does not exist"));
    }
    assert_eq!(std::fs::read_dir(home.path()).unwrap().count(), 0);
    let said = failure(&mut home.command(&["migrate", "--to", "postgres://me:hunter2/@db/k"]));
    assert!(said.contains("--to") && !said.contains("hunter2"), "{said}");
}

#[test]
fn keys_rotate_under_live_visits_and_can_be_revoked() {
    let (home, site, server) = start(&[]);
    let key_id = || {
        server
            .post_as_page("/v1/ticket", &Page::ticket_request(&site.sitekey))
            .body[1]
    };
    let mut pages = vec![Page::open(&server, &site)];
    for id in [2, 3] {
        home.run(&["key", "rotate", "--grace", "0"]);
        wait_for("the new key", || (key_id() == id).then_some(()));
        pages.push(Page::open(&server, &site));
    }
    for page in &mut pages {
        page.send(&server, [focus(1)]);
        assert_eq!(server.assess(&site, &page.token())["token"]["valid"], true);
    }
    home.run(&["key", "rotate", "--revoke"]);
    wait_for("the new key", || (key_id() == 4).then_some(()));
    pages[2].record(focus(2));
    let refusal = server.post_as_page("/v1/batch", &pages[2].batch());
    assert_eq!(refusal.problem(), "403 forged_ticket");
    home.run(&["audit", "verify"]);
}
