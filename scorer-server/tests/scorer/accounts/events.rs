use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};
use serde_json::{Value, json};

use super::{Backend, event, script};
use crate::support::{at_once, start};

#[test]
fn events_count_once_in_their_site_and_outlive_a_crash() {
    let (home, site, server) = start(&[]);
    let events = script("jo", 1000);
    let twice = [&events[..40], &events[..5]].concat();
    let receipt = Backend(&server, &site).post(&twice).ok();
    assert_eq!(receipt, json!({ "accepted": 40, "duplicates": 5 }));

    drop(server);
    let (other, server) = (home.add_site("other"), home.serve(&[]));
    let receipt = Backend(&server, &site).post(&events).ok();
    assert_eq!(receipt, json!({ "accepted": 21, "duplicates": 40 }));
    assert_eq!(Backend(&server, &site).get("jo").ok()["events"], 61);
    assert_eq!(
        Backend(&server, &other).get("jo").problem(),
        "404 not_found"
    );
    assert_eq!(Backend(&server, &other).post(&events).ok()["accepted"], 61);
}

#[test]
fn overlapping_batches_sent_at_once_give_what_one_batch_gives() {
    let (home, site, server) = start(&[]);
    let other = home.add_site("other");
    let (scattered, whole) = (Backend(&server, &site), Backend(&server, &other));
    let events = script("jo", 1000);
    let batches = Vec::from_iter(events.windows(11).step_by(5).rev());
    let accepted = at_once(&batches, |it| scattered.post(it).ok()["accepted"].as_u64());
    assert_eq!(accepted.into_iter().flatten().sum::<u64>(), 61);
    whole.post(&events).ok();
    let [scattered, whole] = [scattered, whole].map(|backend| {
        let mut account = backend.get("jo").ok();
        account["history"].take();
        account
    });
    assert_eq!(scattered, whole);
    assert_eq!(whole["state"], "suspended");
}

#[test]
fn a_bad_event_is_named_and_its_batch_is_not_stored() {
    let (_home, site, server) = start(&[]);
    let backend = Backend(&server, &site);
    let good = event("jo", "login", 0);
    for (field, value, cause) in [
        ("id", json!(null), "is missing"),
        ("account", json!(" "), "is missing"),
        ("account", json!("a".repeat(257)), "longer than 256"),
        ("account", json!("a\0"), "NUL"),
        ("type", json!(7), "must be a string"),
        ("time", json!(1_700_000_000), "RFC 3339"),
        ("time", json!("2024-05-01T10:00:00"), "with an offset"),
        ("time", json!("2024-02-30T10:00:00Z"), "RFC 3339"),
        ("time", json!("2999-01-01T00:00:00Z"), "in the future"),
        ("time", json!("0001-01-01T00:00:00Z"), "1970"),
        ("status", json!(1e300), "from 100 to 599"),
        ("ip", json!("nowhere"), "address"),
        ("depth_percent", json!(-1), "from 0 to 100"),
    ] {
        let mut bad = event("jo", "api_call", 1);
        bad[field] = value;
        let reply = backend.post(&[good.clone(), bad]);
        assert_eq!(reply.problem(), "400 invalid_field");
        let (problem, field) = (reply.json(), format!("events[1].{field}"));
        let detail = problem["detail"].as_str().unwrap();
        assert_eq!(problem["field"], field);
        assert!(
            detail.contains(&field) && detail.contains(cause),
            "{detail}"
        );
    }
    let reply = backend.post(&[good.clone(), json!([])]);
    assert_eq!(reply.json()["detail"], "`events[1]` must be an object.");
    assert_eq!(backend.post(&vec![good; 1001]).json()["field"], "events");
    let reply = backend.call("POST", "/v1/events", json!({}));
    assert_eq!(reply.json()["field"], "events");
    assert_eq!(backend.get("jo").problem(), "404 not_found");
    assert_eq!(backend.post(&[]).ok()["accepted"], 0);
}

#[test]
fn times_with_any_offset_agree() {
    let (_home, site, server) = start(&[]);
    let backend = Backend(&server, &site);
    for time in [
        "2024-03-01T00:30:00.25Z",
        "2024-03-01T06:15:00.250000001+05:45",
        "2024-02-29t16:30:00.250-08:00",
        "2024-03-01 00:30:00.250-00:00",
    ] {
        (backend.post(&[json!({ "id": time, "account": 7, "type": "x", "time": time })])).ok();
    }
    let account = backend.get("7").ok();
    assert_eq!(account["first_seen"], "2024-03-01T00:30:00.250Z");
    assert_eq!(account["last_seen"], account["first_seen"]);
}

#[test]
fn account_ids_are_opaque_text() {
    let (_home, site, server) = start(&[]);
    let backend = Backend(&server, &site);
    let plain = ["Jo+1@example.com", "jo+1@example.com", "org/7//jo/", "100%"];
    let odd = ["a%2Fb", "a/b", "%41", "A", "李 雷?#", "a\nb", "'; --"];
    let ids = Vec::from_iter(plain.into_iter().chain(odd));
    let events = Vec::from_iter(ids.iter().map(|id| event(id, "login", 0)));
    backend.post(&events).ok();
    for id in plain {
        assert_eq!(backend.get(id).ok()["id"], id);
    }
    for id in ids {
        let encoded = utf8_percent_encode(id, NON_ALPHANUMERIC).to_string();
        let account = backend.get(&encoded).ok();
        assert_eq!(
            (&account["id"], &account["events"]),
            (&json!(id), &json!(1))
        );
        let path = format!("/v1/accounts/{encoded}");
        assert_eq!(backend.call("DELETE", &path, Value::Null).status, 204);
        assert_eq!(backend.get(&encoded).status, 404);
    }
    assert_eq!(backend.get("%FF").problem(), "400 invalid_field");
    assert_eq!(backend.get("%00").problem(), "404 not_found");
    let path = "/v1/accounts/%00";
    assert_eq!(backend.call("DELETE", path, Value::Null).status, 404);
}

#[test]
fn every_route_needs_the_secret() {
    let (_home, _, server) = start(&[]);
    for (method, path) in [
        ("POST", "/v1/events"),
        ("GET", "/v1/accounts/jo"),
        ("PATCH", "/v1/accounts/jo"),
        ("DELETE", "/v1/accounts/jo"),
        ("GET", "/v1/account-exports/jo"),
    ] {
        let reply = server.send(method, path, &[], b"");
        assert_eq!(reply.problem(), "401 missing_secret");
    }
}
