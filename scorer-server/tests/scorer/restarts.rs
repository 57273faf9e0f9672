use std::io::{Read, Write};
use std::sync::Mutex;

use serde_json::{Value, json};

use crate::support::{Page, Server, Site, focus, start, wait_for};

#[test]
fn after_kill_a_spent_token_stays_spent_and_an_unspent_one_keeps_its_evidence() {
    let (home, site, server) = start(&[]);
    let spent = Page::open(&server, &site).token();
    let mut page = Page::open(&server, &site);
    page.send(&server, [focus(10), focus(20)]);
    let unspent = page.token();
    wait_for("the visit to be saved", || {
        (home.saved_visits() == 1).then_some(())
    });
    assert_eq!(server.assess(&site, &spent)["token"]["valid"], true);
    drop(server);

    let server = home.serve(&[]);
    assert_eq!(server.assess(&site, &spent)["token"]["error"], "reused");
    let stored = server.stored(&site, &server.assess(&site, &unspent)).ok();
    assert_eq!(stored["token"]["valid"], true);
    assert_eq!(stored["records"], json!([focus(10), focus(20)]));
}

#[test]
fn every_verdict_returned_before_a_kill_under_load_is_stored_and_in_the_ledger() {
    let (home, site, server) = start(&[]);
    let returned = Mutex::new(Vec::new());
    std::thread::scope(|scope| {
        for mut page in [(); 8].map(|()| Page::open(&server, &site)) {
            let (server, site, returned) = (&server, &site, &returned);
            scope.spawn(move || {
                while let Some(used) = try_assess(server, site, page.token()) {
                    returned.lock().unwrap().push(used);
                }
            });
        }
        wait_for("load", || {
            (returned.lock().unwrap().len() >= 100).then_some(())
        });
        server.signal("KILL");
    });

    home.run(&["audit", "verify"]);
    let entries = home.run(&["audit", "entries"]);
    let server = home.serve(&[]);
    for (token, verdict) in returned.into_inner().unwrap() {
        assert!(entries.contains(verdict["id"].as_str().unwrap()));
        assert_eq!(server.stored(&site, &verdict).ok()["risk"], verdict["risk"]);
        assert_eq!(server.assess(&site, &token)["token"]["error"], "reused");
    }
    home.run(&["audit", "verify"]);
}

fn try_assess(server: &Server, site: &Site, token: String) -> Option<(String, Value)> {
    let body = json!({ "token": token }).to_string();
    let headers = [("authorization", &*site.bearer())];
    let reply = server.try_send("POST", "/v1/assess", &headers, body.as_bytes());
    Some((token, reply.ok()?.ok()))
}

#[test]
fn a_signal_lets_requests_finish_and_saves_live_visits() {
    for signal in ["TERM", "INT"] {
        let (home, site, mut server) = start(&[]);
        let mut page = Page::open(&server, &site);
        let mut in_progress = server.begin(&format!(
            "POST /v1/assess HTTP/1.1\r\nhost: a\r\nauthorization: {}\r\n\
             expect: 100-continue\r\nconnection: close\r\ncontent-length: 2\r\n\r\n",
            site.bearer()
        ));
        let mut go_on = [0; b"HTTP/1.1 100 Continue\r\n\r\n".len()];
        in_progress.read_exact(&mut go_on).unwrap();
        page.send(&server, [focus(10)]);

        server.signal(signal);
        wait_for("the stop", || {
            server.log().contains("stopping").then_some(())
        });
        in_progress.write_all(b"{}").unwrap();
        let reply = std::io::read_to_string(in_progress).unwrap();
        assert!(reply.starts_with("HTTP/1.1 200"), "{reply}");
        assert!(server.exit().success(), "{}", server.log());

        let server = home.serve(&[]);
        let stored = server
            .stored(&site, &server.assess(&site, &page.token()))
            .ok();
        assert_eq!(stored["records"], json!([focus(10)]));
    }
}
