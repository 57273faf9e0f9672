//! Transactions and their signed evidence.

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD as BASE64;
use kinesic_store::retention::{ASSESSMENTS, EVIDENCE};
use kinesic_wire::Record;
use kinesic_wire::record::{Review, SignatureStroke};
use serde_json::{Value, json};

use crate::support::{Home, Page, Reply, Server, Site, failure, start, start_with_policy};

const VERIFY: [&str; 5] = ["evidence", "verify", "a.jws", "--jwks", "keys.json"];

fn sign(server: &Server, site: &Site) -> Value {
    let transaction = json!({
        "id": 7, "value": 50000, "currency": "eur", "document_type": "lease", "approver": "Zoë",
    });
    let token = Page::open(server, site).token();
    let request =
        json!({ "token": token, "account": "jo", "ip": "203.0.113.7", "transaction": transaction });
    server.assess_with(site, request)
}

fn fetch(server: &Server, site: &Site, verdict: &Value) -> Reply {
    let path = verdict["evidence"].as_str().unwrap();
    server.send("GET", path, &[("authorization", &site.bearer())], b"")
}

fn save_keys(home: &Home, server: &Server) {
    let keys = server.send("GET", "/.well-known/jwks.json", &[], b"");
    home.write("keys.json", format!("\u{feff}{:#}\r\n", keys.ok()));
}

fn verified(home: &Home, document: impl AsRef<[u8]>) -> Value {
    home.write("a.jws", document);
    serde_json::from_str(&home.run(&VERIFY)).unwrap()
}

#[test]
fn evidence_is_checked_offline_however_it_was_saved() {
    let (home, site, server) = start_with_policy(
        r#"rules = [{ name = "a", when = "transaction.value == 50000", tag = "t" }]"#,
    );
    let verdict = sign(&server, &site);
    let document = fetch(&server, &site, &verdict).text().to_owned();
    assert_eq!(
        fetch(&server, &home.add_site("other"), &verdict).problem(),
        "404 not_found"
    );
    save_keys(&home, &server);
    drop(server);

    let claims = verified(&home, &document);
    let transaction = json!({
        "id": "7", "value": 50000, "currency": "EUR", "document_type": "lease", "approver": "Zoë",
    });
    assert_eq!(
        (&claims["transaction"], &claims["tags"]),
        (&transaction, &json!(["t"]))
    );
    assert_eq!(
        (&claims["jti"], &claims["risk"]),
        (&verdict["id"], &verdict["risk"])
    );
    assert!(!claims.to_string().contains("203.0.113.7"));
    let wrapped = Vec::from_iter(document.as_bytes().chunks(64)).join(&b"\r\n"[..]);
    let utf16 = format!("\u{feff}{document}\r\n");
    let utf16 = Vec::from_iter(utf16.encode_utf16().flat_map(u16::to_le_bytes));
    for saved in [["\u{feff}".as_bytes(), &wrapped].concat(), utf16] {
        assert_eq!(verified(&home, saved), claims);
    }
}

#[test]
fn a_changed_document_or_another_algorithm_or_key_is_refused() {
    let (home, site, server) = start(&[]);
    let document = fetch(&server, &site, &sign(&server, &site))
        .text()
        .to_owned();
    save_keys(&home, &server);
    let changed = |part: usize, name: &str, value: &str| {
        let mut parts = Vec::from_iter(document.split('.').map(String::from));
        let mut json: Value =
            serde_json::from_slice(&BASE64.decode(&parts[part]).unwrap()).unwrap();
        json[name] = value.into();
        parts[part] = BASE64.encode(json.to_string());
        parts.join(".")
    };
    for (document, cause) in [
        (changed(1, "decision", "allow"), "does not match"),
        (changed(0, "alg", "none"), "only EdDSA"),
        (changed(0, "alg", "HS256"), "only EdDSA"),
        (changed(0, "kid", "other"), "not in the key set"),
        (document[..document.len() - 4].into(), "cut short"),
        (String::new(), "not a compact JWS"),
    ] {
        home.write("a.jws", document);
        let said = failure(&mut home.command(&VERIFY));
        assert!(said.contains(cause), "{said}");
    }
}

#[test]
fn evidence_outlives_its_key_and_its_assessment() {
    let (home, site, server) = start(&[]);
    let old = sign(&server, &site);
    save_keys(&home, &server);
    home.run(&["key", "rotate", "--revoke"]);
    let new = server.assess_with(&site, json!({ "transaction": { "id": 8 } }));
    home.write("a.jws", fetch(&server, &site, &new).body);
    assert!(failure(&mut home.command(&VERIFY)).contains("not in the key set"));

    save_keys(&home, &server);
    home.with_store(async |store| store.expire(&ASSESSMENTS, u64::MAX).await.unwrap());
    for verdict in [&old, &new] {
        assert_eq!(server.stored(&site, verdict).status, 404);
        assert_eq!(
            verified(&home, fetch(&server, &site, verdict).body)["jti"],
            verdict["id"]
        );
    }
    home.with_store(async |store| store.expire(&EVIDENCE, u64::MAX).await.unwrap());
    assert_eq!(fetch(&server, &site, &old).status, 404);
}

#[test]
fn a_bad_transaction_or_location_is_refused_by_its_field() {
    let (_home, site, server) = start(&[]);
    for (field, value) in [
        ("transaction.value", json!(-1)),
        ("transaction.value", json!("1,200")),
        ("transaction.value", json!("NaN")),
        ("transaction.value", json!(1e300)),
        ("transaction.currency", json!("€")),
        ("transaction.document_type", json!("a".repeat(257))),
        ("transaction.approver", json!(["a"])),
        ("location.latitude", json!(91)),
        ("location.latitude", Value::Null),
    ] {
        let (outer, inner) = field.split_once('.').unwrap();
        let body = json!({ outer: { inner: value } }).to_string();
        let reply = server.post_assess(&site, body.as_bytes());
        assert_eq!(reply.problem(), "400 invalid_field");
        assert_eq!(reply.json()["field"], field);
    }
    assert_eq!(
        server.assess_with(&site, json!({}))["evidence"],
        Value::Null
    );
}

#[test]
fn evidence_counts_only_the_strokes_on_its_own_document() {
    let (home, site, server) = start(&[]);
    let stroke = |start_ms| {
        Record::SignatureStroke(SignatureStroke {
            start_ms,
            ..Default::default()
        })
    };
    let review = |start_ms| {
        Record::Review(Review {
            start_ms,
            ..Default::default()
        })
    };
    let mut page = Page::open(&server, &site);
    // A pad may come into view before the page's first document does.
    let first = vec![stroke(10), stroke(200), stroke(300), review(100)];
    for (records, strokes) in [(first, 3), (vec![stroke(600), review(500)], 1)] {
        page.send(&server, records);
        let request = json!({ "token": page.token_for("sign"), "transaction": { "id": 1 } });
        let document = fetch(&server, &site, &server.assess_with(&site, request)).body;
        save_keys(&home, &server);
        assert_eq!(verified(&home, document)["signature_strokes"], strokes);
    }
}
