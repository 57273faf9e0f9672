//! `GET /openapi.json` against what the scorer really takes and answers.

mod caller;
mod manual;

use kinesic_wire::Record;
use kinesic_wire::record::Environment;
use serde_json::json;

use crate::support::{Page, start, start_with_policy};
use caller::Caller;

#[test]
fn every_json_reply_matches_its_schema_and_has_no_other_field() {
    let (_home, site, server) = start_with_policy(
        "proof_of_work = true\nactions.login.shadow = true\ntakeover.enabled = true",
    );
    let mut api = Caller::new(&server, &site);
    let mut page = Page::open(&server, &site);
    let browser = Environment {
        user_agent: Some("Mozilla/5.0 (Windows NT 10.0) Chrome/150.0".into()),
        screen: Some((1920, 1080)),
        ..Environment::default()
    };
    page.send(&server, [Record::Environment(Box::new(browser))]);
    let verdict = api.post(
        "/v1/assess",
        json!({
            "token": page.token(), "action": "signup", "ip": "203.0.113.7", "account": 7,
            "email": "jo@mailinator.com", "links": { "payment": ["a", 1] }, "country": "FR",
            "headers": { "accept": "*/*" },
            "transaction": { "id": 1, "value": 9.5 }, "location": { "latitude": 1, "longitude": 2 },
        }),
    );
    let shadowed = api.post("/v1/assess", json!({ "token": page.token_for("login") }));
    assert!(verdict["work"].is_object() && shadowed["shadow"].is_object());
    api.post("/v1/assess", json!({}));

    let stored = format!("/v1/assessments/{}", verdict["id"].as_str().unwrap());
    api.get(&stored);
    let evidence = api.call("GET", &format!("{stored}/evidence"), &site.bearer(), b"");
    assert_eq!(evidence.status, 200);
    api.post(&format!("{stored}/appeal"), json!({ "message": "Please." }));
    api.get(&format!("{stored}/appeal"));
    api.post(&format!("{stored}/outcome"), json!({ "label": "fraud" }));
    api.get(&stored);
    api.post(
        "/v1/lookup",
        json!({ "ip": "2001:db8::1", "email": "jo@gmail.com" }),
    );
    for path in [
        "/turnstile/v0/siteverify",
        "/recaptcha/api/siteverify",
        "/siteverify",
    ] {
        api.post(
            path,
            json!({ "secret": site.secret, "response": page.token() }),
        );
        api.get(path);
    }
    for path in [
        "/v1/status",
        "/healthz",
        "/readyz",
        "/.well-known/jwks.json",
    ] {
        api.get(path);
    }
    let event = json!({ "id": 1, "account": 7, "type": "login", "time": "2020-01-31T09:30:00Z" });
    api.post("/v1/events", json!({ "events": [event] }));
    api.send("PATCH", "/v1/accounts/7", json!({ "state": "review" }));
    api.get("/v1/accounts/7");
    for (method, path) in [
        ("GET", "/v1/account-exports/7"),
        ("DELETE", "/v1/accounts/7"),
    ] {
        assert!(api.call(method, path, &site.bearer(), b"").status < 300);
    }
    api.assert_all_were_called();
}

#[test]
fn every_route_answers_bad_calls_as_it_says() {
    let (_home, site, server) = start(&[]);
    let mut api = Caller::new(&server, &site);
    for (method, path, operation) in api.operations() {
        let path = path.replace(['{', '}'], "");
        let about = operation["requestBody"]["description"].as_str();
        let limit = about.and_then(|it| it.split(' ').find_map(|word| word.parse().ok()));
        let bodies = limit.map_or(vec![vec![]], |limit| vec![b"[".into(), vec![b' '; limit]]);
        for body in bodies {
            api.call(&method, &path, "Bearer wrong", b"");
            assert_ne!(api.call(&method, &path, &site.bearer(), &body).status, 413);
        }
        if let (Some(limit), Some(_)) = (limit, operation["responses"].get("413")) {
            let head = format!(
                "host: a\r\nauthorization: {}\r\nconnection: close",
                site.bearer()
            );
            let length = limit + 1;
            let start =
                format!("{method} {path} HTTP/1.1\r\n{head}\r\ncontent-length: {length}\r\n\r\n");
            let mut status = [0; 12];
            std::io::Read::read_exact(&mut server.begin(&start), &mut status).unwrap();
            assert_eq!(&status, b"HTTP/1.1 413", "{path}");
        }
    }
}

#[test]
fn the_stated_lengths_are_the_real_ones() {
    let (_home, site, server) = start(&[]);
    let api = Caller::new(&server, &site);
    let schemas = &api.document["components"]["schemas"];
    let fields = &schemas["AssessRequest"]["properties"];
    for (field, schema) in [
        ("action", &fields["action"]),
        ("email", &fields["email"]),
        ("account", &schemas["Id"]["anyOf"][0]),
    ] {
        let limit = schema["maxLength"].as_u64().unwrap() as usize;
        let statuses = [limit, limit + 1].map(|length| {
            let body = json!({ field: "a".repeat(length) }).to_string();
            server.post_assess(&site, body.as_bytes()).status
        });
        assert_eq!(statuses, [200, 400], "{field}");
    }
}
