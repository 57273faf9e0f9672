use kinesic_wire::*;
use proptest::collection::vec;
use proptest::prelude::*;

use crate::support::*;

fn refusal(bytes: &[u8]) -> Option<Refusal> {
    open_batch(bytes, &keys(), at(MINUTE_MS).wall_ms).err()
}

fn token_refusal(token: &str) -> Option<Refusal> {
    open_token(token, &keys(), at(MINUTE_MS).wall_ms).err()
}

fn batch() -> Vec<u8> {
    page(&[fill(1), run(2, 3)]).batch(at(MINUTE_MS)).unwrap()
}

fn token(action: &str) -> String {
    page(&[fill(1)])
        .token(action, Vec::new(), at(MINUTE_MS))
        .unwrap()
}

proptest! {
    #![proptest_config(seeded(256))]

    #[test]
    fn noise_is_refused(mut bytes in vec(any::<u8>(), 1..400), text in ".*") {
        bytes[0] = FORMAT_VERSION;
        prop_assert!(refusal(&bytes).is_some());
        prop_assert!(token_refusal(&encode_token(&bytes)).is_some());
        prop_assert!(token_refusal(&text).is_some());
        prop_assert!(keys().open(&bytes).is_err());
    }
}

#[test]
fn a_batch_altered_in_any_byte_is_refused() {
    let batch = batch();
    assert_eq!(refusal(&batch), None);
    for at in 0..batch.len() {
        let mut altered = batch.clone();
        altered[at] ^= 1 << (at % 8);
        assert!(refusal(&altered).is_some(), "byte {at}");
    }
}

#[test]
fn a_batch_or_token_cut_anywhere_or_extended_is_refused() {
    let (batch, token) = (batch(), token("signup"));
    assert_eq!(token_refusal(&token), None);
    for length in 0..batch.len() {
        assert_eq!(refusal(&batch[..length]), Some(Refusal::Malformed));
    }
    for length in 0..token.len() {
        assert_eq!(token_refusal(&token[..length]), Some(Refusal::Malformed));
    }
    assert_eq!(
        refusal(&[batch, vec![0]].concat()),
        Some(Refusal::Malformed)
    );
    assert_eq!(
        token_refusal(&format!("{token}=")),
        Some(Refusal::Malformed)
    );
}

#[test]
fn a_batch_is_no_token_and_a_token_no_batch() {
    assert_eq!(
        token_refusal(&encode_token(&batch())),
        Some(Refusal::Malformed)
    );
    let submission = Some(Submission {
        action: "signup".into(),
        counter: 1,
        tail: Vec::new(),
    });
    let token = Batch {
        submission,
        ..handmade(0, Vec::new())
    };
    assert_eq!(refusal(&token.sign(&SEED)), Some(Refusal::Malformed));
}

#[test]
fn oversized_input_is_refused() {
    let too_large = Some(Refusal::TooLarge);
    assert_eq!(refusal(&[1; limits::MAX_BATCH_BYTES + 1]), too_large);
    assert_eq!(token_refusal(&"A".repeat(2_049)), too_large);
    assert_eq!(TicketRequest::decode(&[1; 257]).err(), too_large);
    assert_eq!(
        refusal(&handmade(0, vec![focus(1); 1_025]).sign(&SEED)),
        too_large
    );
}

#[test]
fn an_unknown_version_is_named() {
    let mut batch = batch();
    batch[0] = 9;
    let unknown = Some(Refusal::UnknownVersion(9));
    assert_eq!(refusal(&batch), unknown);
    assert_eq!(token_refusal(&encode_token(&batch)), unknown);
    assert_eq!(TicketRequest::decode(&[9, 0]).err(), unknown);
    assert_eq!(RecordLog::decode(&[9, 0, 0]).err(), unknown);
    assert_eq!(VisitRecords::decode(&[9, 0]).err(), unknown);
}

#[test]
fn a_stolen_ticket_is_useless_without_the_visits_key() {
    assert_eq!(
        refusal(&handmade(0, vec![fill(1)]).sign(&[8; 32])),
        Some(Refusal::BadSignature)
    );
}

#[test]
fn another_scorers_ticket_is_refused() {
    for current in [key(2), TicketKey { id: 1, ..key(2) }] {
        let ticket = TicketKeys {
            current,
            retired: Vec::new(),
        }
        .seal(&ticket());
        let batch = Batch {
            ticket,
            ..handmade(0, Vec::new())
        };
        assert_eq!(refusal(&batch.sign(&SEED)), Some(Refusal::ForgedTicket));
    }
}

#[test]
fn values_that_no_collector_sends_are_named() {
    for (first, record, what) in [
        (0, Record::Gap(0), "gap"),
        (0, stroke(1, limits::MAX_PATH_STEPS + 1, 1), "path length"),
        (0, run(1, limits::MAX_RUN_KEYS + 1), "key count"),
        (0, environment(&"x".repeat(257)), "environment text"),
        (u32::MAX, focus(1), "record position"),
    ] {
        let bytes = handmade(first, vec![record]).sign(&SEED);
        assert_eq!(refusal(&bytes), Some(Refusal::OutOfRange(what)));
    }
    assert_eq!(
        token_refusal(&token(&"a".repeat(65))),
        Some(Refusal::OutOfRange("action"))
    );
}
