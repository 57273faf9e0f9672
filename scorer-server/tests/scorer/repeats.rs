//! Many submissions from one page load, as in a single-page app.

use kinesic_wire::record::{Click, Device, SignatureStroke};
use kinesic_wire::{Record, Submission, encode_token};
use serde_json::json;

use crate::accounts::{Backend, script};
use crate::support::{Page, start};

const STEP_MS: u32 = 1000;

fn click(at_ms: u32) -> Record {
    Record::Click(Click {
        at_ms,
        hold_ms: None,
        device: Device::Touch,
        untrusted: false,
        position: None,
        place: None,
        pressure_percent: None,
        contact_px: None,
        approach_moves: 0,
        settle_ms: None,
        last_step_px: None,
    })
}

fn two_clicks(at_ms: u32) -> Vec<Record> {
    vec![click(at_ms + 100), click(at_ms + 500)]
}

/// Which of `tokens` submissions is the first to be called a repeat, counted from 1.
fn first_repeat(
    action: &str,
    tokens: u32,
    account: fn(u32) -> String,
    input: fn(u32) -> Vec<Record>,
) -> Option<u32> {
    let (home, site, server) = start(&[]);
    for id in (1..=tokens).map(account) {
        Backend(&server, &site).post(&script(&id, 0)[60..]).ok();
    }
    let page = Page::open(&server, &site).aged(&home, (tokens * STEP_MS).into());
    let mut sent = 0;
    (1..=tokens).find(|&counter| {
        let records = input((counter - 1) * STEP_MS);
        let signed = |first, records, submission| {
            page.signed(|batch| {
                batch.clock.now_ms = counter * STEP_MS;
                (batch.first, batch.records, batch.submission) = (first, records, submission);
            })
        };
        let batch = signed(sent, records.clone(), None);
        assert_eq!(server.post_as_page("/v1/batch", &batch).status, 200);
        sent += records.len() as u32;
        let submission = Submission {
            action: action.into(),
            counter,
            tail: Vec::new(),
        };
        let token = encode_token(&signed(sent, Vec::new(), Some(submission)));
        let request = json!({ "token": token, "action": action, "account": account(counter) });
        let verdict = server.assess_with(&site, request);
        assert_eq!(verdict["token"]["valid"], true, "{verdict}");
        verdict["reasons"].to_string().contains("token_repeated")
    })
}

fn jo(_: u32) -> String {
    "jo".into()
}

#[test]
fn one_account_may_sign_or_buy_any_number_of_times() {
    let signature = |at_ms| {
        let stroke = SignatureStroke {
            start_ms: at_ms + 100,
            duration_ms: 300,
            ..Default::default()
        };
        vec![Record::SignatureStroke(stroke), click(at_ms + 500)]
    };
    assert_eq!(first_repeat("checkout", 40, jo, two_clicks), None);
    let one_click = |at_ms| vec![click(at_ms + 500)];
    assert_eq!(first_repeat("approve", 40, jo, one_click), None);
    assert_eq!(first_repeat("signing", 40, jo, signature), None);
}

#[test]
fn input_that_a_long_visit_has_no_room_for_is_not_missed() {
    let busy = |at_ms| Vec::from_iter((1..=40).map(|n| click(at_ms + 20 * n)));
    assert_eq!(first_repeat("checkout", 24, jo, busy), None);
}

#[test]
fn one_visit_still_cannot_pay_for_signups_guesses_many_accounts_or_tokens_with_no_input() {
    for action in [
        "signup",
        "login",
        "Sign-In",
        "reset_password",
        "userLogin",
        "verifyOTP",
    ] {
        assert_eq!(
            first_repeat(action, 12, jo, two_clicks),
            Some(8),
            "{action}"
        );
    }
    let each_its_own = |counter: u32| counter.to_string();
    assert_eq!(
        first_repeat("checkout", 12, each_its_own, two_clicks),
        Some(8)
    );
    let another_at_last = |counter| if counter < 12 { "jo" } else { "al" }.into();
    assert_eq!(
        first_repeat("checkout", 12, another_at_last, two_clicks),
        Some(12)
    );
    assert_eq!(
        first_repeat("checkout", 12, jo, |at_ms| vec![crate::support::focus(
            at_ms
        )]),
        Some(3)
    );
}
