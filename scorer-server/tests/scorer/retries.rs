//! `Idempotency-Key` on `POST /v1/assess`.

use kinesic_wire::limits::TOKEN_LIFE_MS;
use serde_json::{Value, json};

use crate::support::{Page, Reply, Server, Site, at_once, start};

fn keyed(server: &Server, site: &Site, key: &str, body: &str) -> Reply {
    let headers = [("authorization", &*site.bearer()), ("idempotency-key", key)];
    server.send("POST", "/v1/assess", &headers, body.as_bytes())
}

fn body(token: &str) -> String {
    json!({ "action": "signup", "token": token }).to_string()
}

#[test]
fn a_retry_gets_the_first_reply_even_after_a_crash() {
    let (home, site, server) = start(&[]);
    let token = Page::open(&server, &site).token();
    let first = keyed(&server, &site, "k1", &body(&token)).ok();
    assert_eq!(first["token"]["valid"], true);
    drop(server);

    let rewritten = format!(r#"{{ "token": "{token}", "action": "signup" }}"#);
    assert_eq!(keyed(&home.serve(&[]), &site, "k1", &rewritten).ok(), first);
}

#[test]
fn concurrent_retries_share_one_assessment() {
    let (_home, site, server) = start(&[]);
    let body = body(&Page::open(&server, &site).token());
    let replies = at_once(&[(); 12], |()| keyed(&server, &site, "k1", &body).ok());
    assert_eq!(replies[0]["token"]["valid"], true);
    assert!(replies.iter().all(|reply| *reply == replies[0]));
}

#[test]
fn a_verdict_is_not_lent_to_another_token_email_key_or_site() {
    let (home, site, server) = start(&[]);
    let mut page = Page::open(&server, &site);
    let token = page.token();
    let first = keyed(&server, &site, "k1", &body(&token)).ok();
    let other_email = json!({ "action": "signup", "token": token, "email": "b@example.com" });
    for (site, key, body, error) in [
        (&site, "k1", body(&page.token()), Value::Null),
        (&site, "k1", body("forged"), json!("malformed")),
        (&site, "k1", other_email.to_string(), json!("reused")),
        (&site, "k2", body(&token), json!("reused")),
        (&site, "", body(&token), json!("reused")),
        (
            &home.add_site("blog"),
            "k1",
            body(&token),
            json!("wrong_site"),
        ),
    ] {
        let reply = keyed(&server, site, key, &body).ok();
        assert_ne!(reply["id"], first["id"]);
        assert_eq!(reply["token"]["error"], error);
    }
}

#[test]
fn a_key_lapses_with_a_tokens_life() {
    let (home, site, server) = start(&[]);
    let body = body(&Page::open(&server, &site).token());
    let first = keyed(&server, &site, "k1", &body).ok();
    // The same call of another site, as if it had come long ago.
    let blog = home.add_site("blog");
    home.with_store(async |store| {
        let sites = store.sites().await.unwrap();
        let found = store.assessment(sites[0].id, first["id"].as_str().unwrap());
        let mut old = found.await.unwrap().unwrap();
        (old.site, old.time_unix_ms) = (sites[1].id, old.time_unix_ms - TOKEN_LIFE_MS - 1);
        let _ = store.record(old, None).await.unwrap();
    });
    let reply = keyed(&server, &blog, "k1", &body).ok();
    assert_eq!(reply["token"]["error"], "wrong_site");
}

#[test]
fn an_overlong_key_is_named() {
    let (_home, site, server) = start(&[]);
    let reply = keyed(&server, &site, &"k".repeat(256), "{}");
    assert_eq!(reply.problem(), "400 invalid_field");
    assert_eq!(reply.json()["field"], "Idempotency-Key");
}
