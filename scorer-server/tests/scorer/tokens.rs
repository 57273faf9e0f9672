use kinesic_wire::limits::{TICKET_LIFE_MS, TOKEN_LIFE_MS};
use kinesic_wire::{Batch, Record, Submission, encode_token};
use serde_json::{Value, json};

use crate::support::{Page, at_once, focus, start};

/// The error of a refused token, whose verdict must also stop the visitor.
#[track_caller]
fn refusal(verdict: &Value) -> &str {
    assert_eq!(verdict["token"]["valid"], false, "{verdict}");
    assert!(verdict["token"]["message"].is_string());
    assert!(["challenge", "block"].contains(&verdict["decision"].as_str().unwrap()));
    verdict["token"]["error"].as_str().unwrap()
}

fn is_valid(verdict: &Value) -> bool {
    verdict["token"]["valid"] == true
}

fn signed_token(page: &Page, edit: impl FnOnce(&mut Batch)) -> Vec<u8> {
    page.signed(|batch| {
        batch.submission = Some(Submission {
            action: "signup".into(),
            counter: 1,
            tail: Vec::new(),
        });
        edit(batch);
    })
}

#[test]
fn of_twenty_concurrent_uses_of_a_token_one_is_valid() {
    let (_home, site, server) = start(&[]);
    let token = Page::open(&server, &site).token();
    let verdicts = at_once(&[token.as_str(); 20], |token| server.assess(&site, token));
    let refused = verdicts.iter().filter(|verdict| !is_valid(verdict));
    assert_eq!(refused.map(refusal).collect::<Vec<_>>(), ["reused"; 19]);
    for verdict in &verdicts {
        assert_eq!(
            server.stored(&site, verdict).ok()["token"],
            verdict["token"]
        );
    }
}

#[test]
fn concurrent_tokens_of_one_visit_are_judged_as_if_they_came_in_turn() {
    let (_home, site, server) = start(&[]);
    let tokens = || {
        let mut page = Page::open(&server, &site);
        (0..20).map(|_| page.token()).collect::<Vec<_>>()
    };
    let integrity = |token: &String| {
        let verdict = server.assess(&site, token);
        assert!(is_valid(&verdict));
        verdict["families"]["integrity"].to_string()
    };
    let mut in_turn: Vec<String> = tokens().iter().map(integrity).collect();
    assert_ne!(in_turn.first(), in_turn.last(), "repeats must count");
    let mut concurrent = at_once(&tokens(), integrity);
    in_turn.sort();
    concurrent.sort();
    assert_eq!(concurrent, in_turn);
}

#[test]
fn another_site_or_action_does_not_spend_a_token() {
    let (home, site, server) = start(&[]);
    let token = Page::open(&server, &site).token_for("login");

    let elsewhere = server.assess(&home.add_site("blog"), &token);
    assert_eq!(refusal(&elsewhere), "wrong_site");
    assert_eq!(elsewhere["token"]["origin"], Value::Null);

    let signup = server.assess(&site, &token);
    assert_eq!(refusal(&signup), "wrong_action");
    assert_eq!(signup["token"]["action"], "login");

    let login = json!({ "token": format!(" {token}\r\n"), "action": "login" });
    assert!(is_valid(&server.assess_with(&site, login)));
}

#[test]
fn an_absent_null_or_empty_token_is_missing() {
    let (_home, site, server) = start(&[]);
    for request in [json!({}), json!({ "token": null }), json!({ "token": "" })] {
        assert_eq!(refusal(&server.assess_with(&site, request)), "missing");
    }
}

#[test]
fn tokens_and_tickets_expire() {
    let (home, site, server) = start(&[]);
    let assess_at = |age_ms| {
        let token = Page::open(&server, &site).aged(&home, age_ms).token();
        server.assess(&site, &token)
    };
    assert!(is_valid(&assess_at(TOKEN_LIFE_MS - 60_000)));
    assert_eq!(refusal(&assess_at(TOKEN_LIFE_MS + 2_000)), "expired");
    assert_eq!(
        refusal(&assess_at(TICKET_LIFE_MS + 2_000)),
        "ticket_expired"
    );
}

#[test]
fn each_kind_of_bad_token_is_a_verdict_that_names_it() {
    let (_home, site, server) = start(&[]);
    let page = Page::open(&server, &site);
    let good = signed_token(&page, |_| {});
    let edited = |edit: fn(&mut Batch)| encode_token(&signed_token(&page, edit));
    let flipped = |at: usize| {
        let mut bytes = good.clone();
        bytes[at] ^= 2;
        encode_token(&bytes)
    };
    for (token, error) in [
        ("not a token 🙂".into(), "malformed"),
        (encode_token(&good[..good.len() - 9]), "malformed"),
        (encode_token(&page.signed(|_| {})), "malformed"),
        ("A".repeat(100_000), "too_large"),
        (flipped(0), "unknown_version"),
        (flipped(good.len() - 40), "bad_signature"),
        (edited(|batch| batch.ticket[5] ^= 1), "forged_ticket"),
        (
            edited(|batch| batch.clock.now_ms = u32::MAX),
            "clock_outrun",
        ),
        (
            edited(|batch| batch.records = vec![focus(u32::MAX)]),
            "clock_outrun",
        ),
        (
            edited(|batch| batch.records = vec![Record::Gap(0)]),
            "out_of_range",
        ),
    ] {
        assert_eq!(refusal(&server.assess(&site, &token)), error);
    }
    assert!(is_valid(&server.assess(&site, &encode_token(&good))));
}

#[test]
fn a_token_from_another_scorer_is_forged() {
    let (_home, site, server) = start(&[]);
    let (_other_home, other_site, other_server) = start(&[]);
    let token = Page::open(&other_server, &other_site).token();
    assert_eq!(refusal(&server.assess(&site, &token)), "forged_ticket");
}

#[test]
fn absurd_numbers_in_a_signed_token_still_get_a_verdict() {
    let (_home, site, server) = start(&[]);
    let token = signed_token(&Page::open(&server, &site), |batch| {
        (batch.clock.ticket_ms, batch.clock.now_ms) = (u32::MAX, u32::MAX);
        batch.clock.slept_ms = u32::MAX;
        batch.first = u32::MAX - 2;
        batch.records = vec![focus(u32::MAX), focus(0)];
        batch.submission.as_mut().unwrap().counter = u32::MAX;
    });
    let token = encode_token(&token);
    assert!(is_valid(&server.assess(&site, &token)));
    assert_eq!(refusal(&server.assess(&site, &token)), "reused");
}
