use kinesic_wire::*;
use proptest::prelude::*;

use crate::support::*;

proptest! {
    #![proptest_config(seeded(16))]

    #[test]
    fn any_visit_fits_a_token_that_keeps_its_environment_and_submit(
        unsent in records(300),
        mut tail in records(6),
    ) {
        let environment = environment(&"é".repeat(limits::MAX_TEXT_BYTES / 2));
        let (mut page, now) = (page(&[std::slice::from_ref(&environment), &unsent].concat()), at(MINUTE_MS));
        tail.push(submitted(MINUTE_MS));
        let count = 1 + unsent.len() + tail.len();
        let token = page.token(&"a".repeat(limits::MAX_ACTION_BYTES), tail, now).unwrap();
        prop_assert!(token.len() <= 2_048);
        let visit = RecordLog::default().as_of(&open_token(&token, &keys(), now.wall_ms).unwrap());
        prop_assert_eq!(visit.records.first(), Some(&environment));
        prop_assert_eq!(visit.records.last(), Some(&submitted(MINUTE_MS)));
        prop_assert_eq!(visit.complete, visit.records.len() == count);
    }
}

#[test]
fn a_token_gives_up_paths_before_records() {
    let strokes = Vec::from_iter((0..12).map(|n| stroke(n, 60, 5)));
    let visit = RecordLog::default().as_of(&submit(&mut page(&strokes), &[], at(MINUTE_MS)));
    assert_eq!(visit.records.len(), 12);
    assert_eq!(visit.records[0], stroke(0, 0, 5));
    assert_eq!(visit.records[11], strokes[11]);
}

#[test]
fn thinning_a_token_loses_nothing_for_later_batches() {
    let sent = Vec::from_iter((0..40).map(|n| stroke(n, 60, 5)));
    let (mut page, mut log, now) = (page(&sent), RecordLog::default(), at(MINUTE_MS));
    assert!(!log.clone().as_of(&submit(&mut page, &[], now)).complete);
    flush(&mut page, &mut log, now);
    assert_eq!(log.as_of(&submit(&mut page, &[], now)).records, sent);
}

#[test]
fn tokens_carry_their_ticket_and_action_and_are_counted() {
    let mut page = page(&[]);
    let [first, second] = [(); 2].map(|()| submit(&mut page, &[], at(5)));
    assert_eq!((first.counter, second.counter), (1, 2));
    assert_eq!(first.action, "signup");
    assert_eq!(first.batch.ticket, ticket());
}

#[test]
fn a_page_without_a_ticket_sends_nothing() {
    let mut page = Outbox::new(SEED);
    page.push(focus(1));
    assert!(page.needs_ticket(at(5)));
    assert_eq!(page.batch(at(5)), None);
    assert_eq!(page.token("signup", Vec::new(), at(5)), None);
}

#[test]
fn a_ticket_request_carries_the_sitekey_and_the_public_key() {
    let request = TicketRequest::decode(&page(&[]).ticket_request("site")).unwrap();
    assert_eq!(
        (&*request.sitekey, request.public_key),
        ("site", ticket().public_key)
    );
}

#[test]
fn a_retired_key_still_opens_its_tickets() {
    let rotated = TicketKeys {
        current: key(2),
        retired: vec![key(1)],
    };
    assert_eq!(rotated.open(&keys().seal(&ticket())), Ok(ticket()));
}

#[test]
fn a_signature_that_was_begun_ahead_verifies_and_is_never_begun_from_twice() {
    let mut page = page(&[focus(5)]);
    let nonce_of_next = |page: &mut Outbox| {
        let signed = page.token_bytes("signup", vec![], at(9), 0).unwrap();
        open_token(&encode_token(&signed), &keys(), at(9).wall_ms).unwrap();
        signed[signed.len() - 64..][..32].to_vec()
    };
    let mut nonces = std::collections::BTreeSet::new();
    for random in 0..8 {
        page.prepare_token(&[random; 32]);
        nonces.extend([nonce_of_next(&mut page), nonce_of_next(&mut page)]);
    }
    assert_eq!(nonces.len(), 16);
}

#[test]
fn the_latest_two_signatures_begun_ahead_are_each_used_once() {
    let nonces_after = |randoms: &[u8]| {
        let mut page = page(&[]);
        for random in randoms {
            page.prepare_token(&[*random; 32]);
        }
        [(); 3].map(|()| {
            let signed = page.token_bytes("signup", vec![], at(9), 0).unwrap();
            open_token(&encode_token(&signed), &keys(), at(9).wall_ms).unwrap();
            signed[signed.len() - 64..][..32].to_vec()
        })
    };
    let [third, ..] = nonces_after(&[3]);
    let [second, ..] = nonces_after(&[2]);
    let [.., unprepared] = nonces_after(&[]);
    assert_eq!(nonces_after(&[1, 2, 3]), [third, second, unprepared]);
}

#[test]
fn a_record_in_progress_that_the_page_encoded_is_in_one_token_only() {
    let mut page = page(&[]);
    page.push_encoded(&[&[13][..], &[2; 16]].concat(), true);
    let tab = Record::Tab(record::TabId([2; 16]));
    assert_eq!(submit(&mut page, &[], at(9)).tail, [tab]);
    assert_eq!(submit(&mut page, &[], at(9)).tail, []);
}
