//! `POST /v1/lookup`, `kinesic intel` and `--online`.

#[allow(dead_code, reason = "shared with the intel crate's tests")]
#[path = "../../../crates/intel/tests/intel/http_server.rs"]
mod http_server;

use std::net::UdpSocket;

use serde_json::{Value, json};

use crate::support::{Home, Reply, Server, Site, failure, start, wait_for};
use http_server::HttpServer;

fn lookup(server: &Server, site: &Site, question: Value) -> Reply {
    let body = question.to_string();
    server.send(
        "POST",
        "/v1/lookup",
        &[("authorization", &site.bearer())],
        body.as_bytes(),
    )
}

#[test]
fn with_no_data_ip_facts_are_null_and_the_log_says_once_how_to_get_it() {
    let (home, site, server) = start(&[]);
    let question = json!({"ip": " [::FFFF:8.8.4.4]:443", "email": " J.O+1@GoogleMail.com "});
    let expected = json!({
        "ip": {
            "address": "8.8.4.4", "country": null, "asn": null, "as_name": null, "hosting": null,
            "vpn": null, "proxy": null, "tor": null, "relay": null, "abuse": null, "location": null,
        },
        "email": {
            "valid": true, "canonical": "jo@gmail.com", "disposable": false, "free": true,
            "relay": false, "mx": null, "domain_age_days": null,
        },
    });
    for _ in 0..2 {
        assert_eq!(lookup(&server, &site, question.clone()).ok(), expected);
    }
    let hints = || server.log().matches("kinesic intel update").count();
    assert_eq!(
        wait_for("the hint", || Some(hints()).filter(|&count| count > 0)),
        1
    );
    assert!(
        home.run(&["intel", "status"])
            .contains("kinesic intel update")
    );
}

#[test]
fn a_bad_question_is_a_problem_but_a_bad_email_is_a_fact() {
    let (_home, site, server) = start(&[]);
    let questions = [
        (json!({}), "ip"),
        (json!({"ip": "8.8.4.4, 10.0.0.1"}), "ip"),
        (json!({"email": 7}), "email"),
    ];
    for (question, field) in questions {
        let reply = lookup(&server, &site, question);
        assert_eq!(reply.problem(), "400 invalid_field");
        assert_eq!(reply.json()["field"], field);
    }
    for email in ["", "jo", "jo\0@example.com", &"@".repeat(5000)] {
        let facts = lookup(&server, &site, json!({ "email": email })).ok();
        assert_eq!(
            (&facts["ip"], &facts["email"]["valid"]),
            (&json!(null), &json!(false))
        );
    }
    let anonymous = server.send("POST", "/v1/lookup", &[], b"{}");
    assert_eq!(anonymous.problem(), "401 missing_secret");
}

#[test]
fn a_running_scorer_takes_up_an_update_and_keeps_it_through_a_bad_one() {
    let (home, site, server) = start(&[]);
    let mirror = HttpServer::start();
    let sources = "defaults = true\n[[source]]\nname = 'ours'\nkind = 'vpn'\npath = 'ours.txt'";
    home.write("sources.toml", sources);
    home.write("ours.txt", "203.0.113.0/24");
    let url = mirror.url("/");
    let update = [
        "intel",
        "update",
        "--intel-sources",
        "sources.toml",
        "--intel-mirror",
        &url,
    ];
    let facts = || lookup(&server, &site, json!({"ip": "203.0.113.7"})).ok()["ip"].take();

    mirror.serve("/tor-exits.txt", "203.0.113.7\n");
    let complaint = failure(&mut home.command(&update));
    assert!(complaint.contains("origin-asn.mmdb") && !complaint.contains("tor-exits.txt"));
    let updated = wait_for("the update", || {
        Some(facts()).filter(|ip| ip["tor"] == true)
    });
    assert_eq!(updated["vpn"], true);

    mirror.serve("/tor-exits.txt", "");
    mirror.serve("/user-country.mmdb", "203.0.113.0/24,FR\n");
    assert!(failure(&mut home.command(&update)).contains("tor-exits.txt"));
    let updated = wait_for("the update", || {
        Some(facts()).filter(|ip| ip["country"] == "FR")
    });
    assert_eq!(updated["tor"], true);

    let status: Value = serde_json::from_str(&home.run(&["intel", "status", "--json"])).unwrap();
    assert_eq!(status[1]["name"], "user-country.mmdb");
    assert!(status[1]["age_seconds"].is_u64());
    assert!(
        home.run(&["intel", "status"])
            .contains("CDLA-Permissive-2.0")
    );
}

#[test]
fn only_an_online_scorer_asks_and_a_silent_resolver_spoils_no_other_fact() {
    let resolver = UdpSocket::bind("127.0.0.1:0").unwrap();
    resolver.set_nonblocking(true).unwrap();
    let registry = HttpServer::start();
    registry.serve(
        "/dns.json",
        json!({"services": [[["com"], [registry.url("/")]]]}).to_string(),
    );
    let events = json!({"events": [{"eventAction": "registration", "eventDate": "2001-01-01"}]});
    registry.serve("/domain/shop.com", events.to_string());
    let home = Home::new();
    let site = home.add_site("shop");
    let (address, bootstrap) = (resolver.local_addr().unwrap(), registry.url("/dns.json"));
    let settings =
        format!("online = false\ndns-resolver = '{address}'\nrdap-bootstrap = '{bootstrap}'");
    home.write("kinesic.toml", settings);
    let facts = |server: &Server| {
        lookup(server, &site, json!({"email": "jo@shop.com"})).ok()["email"].take()
    };
    let was_asked = || resolver.recv(&mut [0; 512]).is_ok();

    let offline = facts(&home.serve(&["--config", "kinesic.toml"]));
    assert!(offline["domain_age_days"].is_null() && registry.requests().is_empty() && !was_asked());

    let server = home.serve(&["--online", "--config", "kinesic.toml"]);
    let online = wait_for("the age", || {
        Some(facts(&server)).filter(|email| email["domain_age_days"].is_u64())
    });
    assert!(online["mx"].is_null() && was_asked());

    let unpaid = server.assess_with(&site, json!({"token": "forged", "email": "jo@shop.com"}));
    assert_eq!(unpaid["facts"]["email"]["valid"], true);
    assert!(unpaid["facts"]["email"]["domain_age_days"].is_null());
}
