use serde_json::json;

use crate::support::{ORIGIN, Page, Site, focus, start};

#[test]
fn an_assessment_holds_the_verdict_the_request_and_the_visits_records() {
    let (_home, site, server) = start(&[]);
    let mut page = Page::open(&server, &site);
    page.send(&server, [focus(10), focus(20)]);
    page.record(focus(30));
    let request = json!({
        "token": page.token(), "ip": "192.0.2.1", "email": "<Zoë>@example.com", "account": 17,
        "a_later_field": {"is": ["ignored"]},
    });
    let verdict = server.assess_with(&site, request);
    let token = json!({
        "valid": true, "error": null, "message": null, "action": "signup", "origin": ORIGIN,
        "time": verdict["token"]["time"].as_str().unwrap(),
    });
    assert_eq!(verdict["token"], token);

    let stored = server.stored(&site, &verdict).ok();
    for field in ["id", "risk", "decision", "reasons", "families", "token"] {
        assert_eq!(stored[field], *verdict.get(field).unwrap(), "{field}");
    }
    assert_eq!(stored["records"], json!([focus(10), focus(20), focus(30)]));
    assert_eq!(stored["records_complete"], true);
    assert_eq!(stored["action"], "signup");
    assert_eq!(stored["email"], "<Zoë>@example.com");
    assert_eq!(stored["account"], "17");
    assert_eq!(
        stored["model"],
        kinesic_detect::Model::shipped().unwrap().version()
    );
    let time: jiff::Timestamp = stored["time"].as_str().unwrap().parse().unwrap();
    assert!(time.duration_until(jiff::Timestamp::now()).as_hours() == 0);
}

#[test]
fn an_assessment_is_hidden_from_other_sites() {
    let (home, site, server) = start(&[]);
    let verdict = server.assess(&site, "");
    let other = home.add_site("blog");
    assert_eq!(server.stored(&other, &verdict).problem(), "404 not_found");
    for id in ["0", "%00%ff'--"] {
        let reply = server.stored(&site, &json!({ "id": id }));
        assert_eq!(reply.problem(), "404 not_found");
    }
}

#[test]
fn addresses_are_understood_as_they_arrive() {
    let (_home, site, server) = start(&[]);
    for (sent, stored) in [
        (" 192.0.2.1:4711 ", Some("192.0.2.1")),
        ("::ffff:192.0.2.1", Some("192.0.2.1")),
        ("[2001:DB8:0::1]", Some("2001:db8::1")),
        ("[2001:db8::1]:443", Some("2001:db8::1")),
        ("fe80::1%eth0", Some("fe80::1")),
        ("", None),
    ] {
        let verdict = server.assess_with(&site, json!({ "ip": sent }));
        assert_eq!(server.stored(&site, &verdict).ok()["ip"], json!(stored));
    }
}

#[test]
fn a_bad_field_is_named_and_does_not_spend_the_token() {
    let (_home, site, server) = start(&[]);
    let token = Page::open(&server, &site).token();
    for (field, value) in [
        ("token", json!([token])),
        ("action", json!("a".repeat(65))),
        ("ip", json!("192.0.2.256")),
        ("ip", json!(3_221_225_985_u32)),
        ("email", json!("a".repeat(1025))),
        ("email", json!("a\0@example.com")),
        ("account", json!(1.5)),
    ] {
        let mut request = json!({ "token": token });
        request[field] = value;
        let reply = server.post_assess(&site, request.to_string().as_bytes());
        assert_eq!(reply.problem(), "400 invalid_field");
        assert_eq!(reply.json()["field"], field);
    }
    assert_eq!(server.assess(&site, &token)["token"]["valid"], true);
}

#[test]
fn a_body_must_be_a_json_object() {
    let (_home, site, server) = start(&[]);
    let nested = "[".repeat(100_000);
    for body in [
        "",
        "token=abc",
        "[]",
        r#"{"token":"#,
        r#"{"ip":NaN}"#,
        &nested,
    ] {
        let reply = server.post_assess(&site, body.as_bytes());
        assert_eq!(reply.problem(), "400 invalid_json");
    }
    server.post_assess(&site, "\u{feff}{}\r\n".as_bytes()).ok();
}

#[test]
fn a_missing_or_wrong_secret_is_unauthorized() {
    let (_home, site, server) = start(&[]);
    for (method, path) in [("POST", "/v1/assess"), ("GET", "/v1/assessments/1")] {
        let reply = server.send(method, path, &[], b"");
        assert_eq!(reply.problem(), "401 missing_secret");
        assert_eq!(reply.header("www-authenticate"), "Bearer");
    }
    let mixed_up = Site {
        secret: site.sitekey,
        sitekey: site.secret,
    };
    assert_eq!(
        server.post_assess(&mixed_up, b"{}").problem(),
        "401 bad_secret"
    );
}

#[test]
fn probes_answer_and_unknown_routes_and_methods_are_problems() {
    let (_home, _site, server) = start(&[]);
    for probe in ["/healthz", "/readyz"] {
        assert_eq!(server.send("GET", probe, &[], b"").ok()["status"], "ok");
        assert_eq!(server.send("HEAD", probe, &[], b"").status, 200);
    }
    assert_eq!(
        server.send("GET", "/v2", &[], b"").problem(),
        "404 not_found"
    );
    let reply = server.send("GET", "/v1/assess", &[], b"");
    assert_eq!(reply.problem(), "405 method_not_allowed");
    assert_eq!(reply.header("allow"), "POST");
}

#[test]
fn the_log_is_json_and_neither_it_nor_the_database_holds_a_secret_or_a_token() {
    let (home, site, server) = start(&["--log-level", "debug"]);
    let token = Page::open(&server, &site).token();
    let verdict = server.assess(&site, &token);
    server.assess(&site, &token);
    server.assess(&site, &format!("{token}!"));
    server.post_assess(&site, json!({ "ip": token }).to_string().as_bytes());
    server.send("GET", &format!("/{token}?secret={}", site.secret), &[], b"");
    server.send(
        "POST",
        "/v1/assess",
        &[("authorization", &site.secret)],
        b"",
    );

    let mut written = server.log();
    for line in written.lines() {
        serde_json::from_str::<serde_json::Value>(line).unwrap();
    }
    let id = verdict["id"].as_str().unwrap();
    assert!(written.contains(id));
    for file in home.path().read_dir().unwrap() {
        written += &String::from_utf8_lossy(&std::fs::read(file.unwrap().path()).unwrap());
    }
    assert!(written.contains(&site.sitekey), "the database was not read");
    assert!(!written.contains(&site.secret[4..24]));
    assert!(!written.contains(&token[token.len() - 20..]));
}

#[test]
fn an_id_with_a_decimal_point_is_its_whole_number_unless_that_is_in_doubt() {
    let (_home, site, server) = start(&[]);
    let verdict = server.assess_with(&site, json!({ "account": 17.0 }));
    assert_eq!(server.stored(&site, &verdict).ok()["account"], "17");
    for account in [json!(17.5), json!(9_007_199_254_740_992.0), json!(true)] {
        let reply = server.post_assess(&site, json!({ "account": account }).to_string().as_bytes());
        let detail = "`account` must be a string or a whole number.";
        assert_eq!(reply.json()["detail"], detail, "{account}");
    }
}
