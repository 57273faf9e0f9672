//! The vendors' verification routes.

use kinesic_wire::limits::TOKEN_LIFE_MS;
use serde_json::{Map, Value, json};

use crate::support::{Home, ORIGIN, Page, Reply, Server, Site, start};

const TURNSTILE: &str = "/turnstile/v0/siteverify";
const RECAPTCHA: &str = "/recaptcha/api/siteverify";
const HCAPTCHA: &str = "/siteverify";
const DIALECTS: [&str; 3] = [TURNSTILE, RECAPTCHA, HCAPTCHA];

const FORM: &str = "application/x-www-form-urlencoded";
const MULTIPART: &str = "multipart/form-data; boundary=\"--x y\"";

type Pairs<'a> = &'a [(&'a str, &'a str)];

fn form(pairs: Pairs<'_>) -> String {
    let mut form = url::form_urlencoded::Serializer::new(String::new());
    form.extend_pairs(pairs).finish()
}

fn object(pairs: Pairs<'_>) -> String {
    let fields = pairs
        .iter()
        .map(|&(name, value)| (name.into(), value.into()));
    Value::from(Map::from_iter(fields)).to_string()
}

fn multipart(pairs: Pairs<'_>) -> String {
    // .NET leaves the name unquoted.
    let part = |&(name, value): &(&str, &str)| {
        let name = if name == "secret" {
            name.into()
        } else {
            format!("\"{name}\"")
        };
        format!("----x y\r\nContent-Disposition: form-data; name={name}\r\n\r\n{value}\r\n")
    };
    pairs.iter().map(part).collect::<String>() + "----x y--\r\n"
}

fn post(server: &Server, path: &str, content_type: &str, body: &str) -> Reply {
    server.send(
        "POST",
        path,
        &[("content-type", content_type)],
        body.as_bytes(),
    )
}

fn verify(server: &Server, path: &str, site: &Site, token: &str, more: Pairs<'_>) -> Reply {
    let pairs = [&[("secret", &*site.secret), ("response", token)], more].concat();
    post(server, path, FORM, &form(&pairs))
}

fn test_site(home: &Home, always: &str) -> Site {
    let add = [
        "site", "add", always, "--origin", ORIGIN, "--json", "--always", always,
    ];
    serde_json::from_str(&home.run(&add)).unwrap()
}

#[track_caller]
fn refusal(reply: &Reply) -> Value {
    assert_eq!(reply.ok()["success"], false);
    reply.json()["error-codes"].take()
}

#[test]
fn every_dialect_reads_every_encoding_and_logs_no_secret() {
    let (home, _, server) = start(&["--log-level", "debug"]);
    let site = test_site(&home, "allow");
    let mut page = Page::open(&server, &site);
    for path in DIALECTS {
        let query = |pairs: Pairs<'_>| format!("{path}?{}", form(pairs));
        let encodings: [&dyn Fn(Pairs<'_>) -> Reply; _] = [
            &|pairs| post(&server, path, FORM, &form(pairs)),
            &|pairs| post(&server, path, "application/json", &object(pairs)),
            &|pairs| post(&server, path, MULTIPART, &multipart(pairs)),
            &|pairs| server.send("GET", &query(pairs), &[], b""),
            &|pairs| post(&server, &query(pairs), "application/json", ""),
            &|pairs| post(&server, &query(&pairs[..1]), FORM, &form(&pairs[1..])),
            &|pairs| {
                post(
                    &server,
                    path,
                    FORM,
                    &format!("\u{feff}{}\r\n", object(pairs)),
                )
            },
            &|pairs| post(&server, path, "application/json", &form(pairs)),
        ];
        for (index, send) in encodings.iter().enumerate() {
            let token = page.token();
            let reply = send(&[
                ("secret", &site.secret),
                ("response", &token),
                ("remoteip", "2001:db8::7"),
                ("version", "php_1.3"),
            ]);
            assert_eq!(reply.ok()["success"], true, "{path}, encoding {index}");
            let stored = server.stored(&site, &json!({ "id": reply.header("kinesic-assessment") }));
            assert_eq!(stored.ok()["ip"], "2001:db8::7");
            assert!(!server.log().contains(&token));
        }
    }
    server.send(
        "PUT",
        &format!("{RECAPTCHA}?secret={}", site.secret),
        &[],
        b"",
    );
    assert!(server.log().contains("method_not_allowed"));
    assert!(!server.log().contains(&site.secret));
}

#[test]
fn each_dialect_words_each_decision_its_own_way() {
    let (home, _, server) = start(&[]);
    for (always, bot, human) in [
        ("allow", 0.0, 1.0),
        ("challenge", 0.65, 0.35),
        ("block", 1.0, 0.0),
    ] {
        let site = test_site(&home, always);
        let mut page = Page::open(&server, &site);
        let passes = always == "allow";
        for (path, success, mut expected) in [
            (
                TURNSTILE,
                passes,
                json!({ "action": "signup", "cdata": "" }),
            ),
            (
                RECAPTCHA,
                true,
                json!({ "action": "signup", "score": human }),
            ),
            (HCAPTCHA, passes, json!({ "score": bot })),
        ] {
            let reply = verify(&server, path, &site, &page.token(), &[]);
            assert_eq!(reply.header("kinesic-decision"), always);
            let time = reply.ok()["challenge_ts"].as_str().unwrap().to_owned();
            let age = jiff::Timestamp::now().duration_since(time.parse().unwrap());
            assert!(age.abs().as_mins() < 5, "{time}");
            assert_eq!(time.contains('.'), path != RECAPTCHA);
            expected["challenge_ts"] = time.into();
            expected["success"] = success.into();
            expected["error-codes"] = json!(Vec::from_iter(
                (!success).then_some("invalid-input-response")
            ));
            expected["hostname"] = "shop.example".into();
            expected["test"] = true.into();
            assert_eq!(reply.json(), expected);
        }
    }
}

#[test]
fn a_real_site_stops_a_visit_with_no_evidence_and_is_not_marked() {
    let (_home, site, server) = start(&[]);
    let verify = |path| {
        verify(
            &server,
            path,
            &site,
            &Page::open(&server, &site).token(),
            &[],
        )
        .ok()
    };
    assert_eq!(verify(TURNSTILE)["success"], false);
    assert_eq!(verify(HCAPTCHA)["success"], false);
    let scored = verify(RECAPTCHA);
    assert_eq!(
        (&scored["success"], scored.get("test")),
        (&json!(true), None)
    );
    assert!(scored["score"].as_f64().unwrap() < 0.5);
}

#[test]
fn faults_get_the_vendors_codes_with_status_200() {
    let (home, other, server) = start(&[]);
    let site = test_site(&home, "allow");
    let spent = Page::open(&server, &site).token();
    server.assess(&site, &spent);
    let expired = (Page::open(&server, &site).aged(&home, 2 * TOKEN_LIFE_MS)).token();
    let foreign = Page::open(&server, &other).token();
    for path in DIALECTS {
        let stale = |hcaptchas| {
            if path == HCAPTCHA {
                hcaptchas
            } else {
                "timeout-or-duplicate"
            }
        };
        for (secret, token, code) in [
            ("", "x", "missing-input-secret"),
            ("ksk_wrong", "x", "invalid-input-secret"),
            (&site.secret, " ", "missing-input-response"),
            (&site.secret, "x\0é", "invalid-input-response"),
            (&site.secret, &"x".repeat(9000), "invalid-input-response"),
            (&site.secret, &foreign, "invalid-input-response"),
            (&site.secret, &spent, stale("already-seen-response")),
            (&site.secret, &expired, stale("expired-input-response")),
            (&site.secret, &"x".repeat(70_000), "bad-request"),
        ] {
            let body = form(&[("secret", secret), ("response", token)]);
            assert_eq!(refusal(&post(&server, path, FORM, &body)), json!([code]));
        }
        for (kind, body) in [
            ("application/json", "{\"secret\":"),
            (FORM, "[]"),
            (MULTIPART, "----x y\r\nCon"),
        ] {
            assert_eq!(
                refusal(&post(&server, path, kind, body)),
                json!(["bad-request"])
            );
        }
    }
}

#[test]
fn a_wrong_sitekey_is_a_mismatch_and_spends_nothing() {
    let (home, other, server) = start(&[]);
    let site = test_site(&home, "allow");
    let token = Page::open(&server, &site).token();
    let with = |sitekey| verify(&server, HCAPTCHA, &site, &token, &[("sitekey", sitekey)]);
    assert_eq!(
        refusal(&with(&other.sitekey)),
        json!(["sitekey-secret-mismatch"])
    );
    assert_eq!(with(&site.sitekey).ok()["success"], true);
}

#[test]
fn an_idempotency_key_makes_a_retry_safe_for_its_own_token_only() {
    let (home, _, server) = start(&[]);
    let site = test_site(&home, "allow");
    let token = Page::open(&server, &site).token();
    let with = |token, key| {
        verify(
            &server,
            TURNSTILE,
            &site,
            token,
            &[("idempotency_key", key)],
        )
    };
    let first = with(&token, "a").ok();
    assert_eq!(first["success"], true);
    assert_eq!(with(&token, "a").ok(), first);
    assert_eq!(refusal(&with(&token, "b")), json!(["timeout-or-duplicate"]));
    assert_eq!(
        refusal(&with("forged", "a")),
        json!(["invalid-input-response"])
    );
}

#[test]
fn a_token_pasted_into_a_query_cannot_swap_the_secret() {
    let (home, site, server) = start(&[]);
    let lenient = test_site(&home, "allow");
    let pasted = format!(
        "{}&secret={}",
        Page::open(&server, &lenient).token(),
        lenient.secret
    );
    let path = format!("{RECAPTCHA}?secret={}&response={pasted}", site.secret);
    let reply = server.send("GET", &path, &[], b"");
    assert_eq!(refusal(&reply), json!(["bad-request"]));
}

#[test]
fn a_parameter_may_be_repeated_only_with_the_same_value() {
    let (home, _, server) = start(&[]);
    let site = test_site(&home, "allow");
    let token = Page::open(&server, &site).token();
    let pasted = format!(
        r#"{{"secret":"ksk_own","response":"{token}","secret":"{}"}}"#,
        site.secret
    );
    let two_ips = [("remoteip", "192.0.2.1"), ("remoteip", "192.0.2.2")];
    for reply in [
        post(&server, TURNSTILE, "application/json", &pasted),
        verify(&server, TURNSTILE, &site, &token, &two_ips),
    ] {
        assert_eq!(refusal(&reply), json!(["bad-request"]));
    }
    let harmless = [("secret", &*site.secret), ("x", "1"), ("x", "2")];
    let reply = verify(&server, TURNSTILE, &site, &token, &harmless);
    assert_eq!(reply.ok()["success"], true);
}

#[test]
fn only_turnstile_takes_an_idempotency_key() {
    let (home, _, server) = start(&[]);
    let site = test_site(&home, "allow");
    for path in [RECAPTCHA, HCAPTCHA] {
        let token = Page::open(&server, &site).token();
        let send = || verify(&server, path, &site, &token, &[("idempotency_key", "a")]);
        assert_eq!(send().ok()["success"], true);
        assert_eq!(send().ok()["success"], false);
    }
}

#[test]
fn a_test_site_marks_its_verdicts_and_still_refuses_a_bad_token() {
    let (home, real, server) = start(&[]);
    let site = test_site(&home, "allow");
    let token = Page::open(&server, &site).token();
    let verdict = server.assess(&site, &token);
    assert_eq!(
        (&verdict["decision"], &verdict["test"]),
        (&json!("allow"), &json!(true))
    );
    assert_eq!(server.stored(&site, &verdict).ok()["test"], true);
    let again = server.assess(&site, &token);
    assert_eq!(
        (&again["decision"], &again["test"]),
        (&json!("challenge"), &json!(true))
    );
    assert_eq!(server.assess(&real, "")["test"], false);
    assert!(
        home.run(&["site", "list"])
            .contains("(test site: always allow)")
    );
}
