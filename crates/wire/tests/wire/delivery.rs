use kinesic_wire::*;
use proptest::prelude::*;

use crate::support::*;

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn records_arrive_as_they_were_sent(sent in records(60)) {
        let (mut page, mut log, now) = (page(&sent), RecordLog::default(), at(MINUTE_MS));
        flush(&mut page, &mut log, now);
        let stored = RecordLog::decode(&log.encode()).unwrap();
        let visit = stored.as_of(&submit(&mut page, &[], now));
        prop_assert_eq!(&visit.records, &sent);
        prop_assert!(visit.complete);
        prop_assert_eq!(VisitRecords::decode(&visit.encode()), Ok(visit));
    }

    #[test]
    fn repeated_and_reordered_batches_change_nothing(
        sent in proptest::collection::vec(record(), 24),
        order in Just(Vec::from_iter((0..6).chain(0..6))).prop_shuffle(),
    ) {
        let batch = |n: usize| {
            let bytes = handmade(n as u32 * 4, sent[n * 4..][..4].to_vec()).sign(&SEED);
            open_batch(&bytes, &keys(), at(MINUTE_MS).wall_ms).unwrap()
        };
        let batches = Vec::from_iter((0..6).map(batch));
        let (mut shuffled, mut orderly) = (RecordLog::default(), RecordLog::default());
        let acks = Vec::from_iter(order.iter().map(|n| shuffled.add(&batches[*n]).next));
        for batch in &batches {
            orderly.add(batch);
        }
        prop_assert_eq!(shuffled, orderly);
        prop_assert!(acks.is_sorted());
        prop_assert_eq!(acks.last(), Some(&24));
    }
}

#[test]
fn a_scorer_that_forgot_the_visit_is_sent_all_of_it_again() {
    let (mut page, now) = (page(&[focus(1), fill(2)]), at(MINUTE_MS));
    flush(&mut page, &mut RecordLog::default(), now);
    let mut restarted = RecordLog::default();
    page.push(focus(3));
    flush(&mut page, &mut restarted, now);
    let visit = restarted.as_of(&submit(&mut page, &[], now));
    assert_eq!(visit.records, [focus(1), fill(2), focus(3)]);
    assert!(visit.complete);
}

#[test]
fn a_visit_that_the_scorer_lost_just_before_the_token_is_marked_incomplete() {
    let (mut page, now) = (page(&[focus(1)]), at(MINUTE_MS));
    flush(&mut page, &mut RecordLog::default(), now);
    page.push(fill(2));
    let visit = RecordLog::default().as_of(&submit(&mut page, &[], now));
    assert_eq!(visit.records, [fill(2)]);
    assert!(!visit.complete);
}

#[test]
fn after_a_long_silence_the_token_carries_the_visit_itself() {
    let mut page = page(&[focus(1), fill(2)]);
    flush(&mut page, &mut RecordLog::default(), at(MINUTE_MS));
    let visit = RecordLog::default().as_of(&submit(&mut page, &[], at(40 * MINUTE_MS)));
    assert_eq!(visit.records, [focus(1), fill(2)]);
    assert!(visit.complete);
}

#[test]
fn records_made_after_a_token_are_not_part_of_it() {
    let (mut page, mut log, now) = (page(&[fill(1)]), RecordLog::default(), at(MINUTE_MS));
    let token = submit(&mut page, &[submitted(1_000)], now);
    page.push(focus(2_000));
    flush(&mut page, &mut log, now);
    assert_eq!(log.as_of(&token).records, [fill(1), submitted(1_000)]);
}

#[test]
fn endless_movement_fills_neither_side_and_never_pushes_the_form_out() {
    let form = [environment("Firefox"), fill(1), run(2, 20)];
    let (mut page, mut log, now) = (page(&form), RecordLog::default(), at(MINUTE_MS));
    for n in 0..1_500 {
        page.push(stroke(n, 40, 300));
        if n % 100 == 0 {
            flush(&mut page, &mut log, now);
        }
    }
    flush(&mut page, &mut log, now);
    let mut kept = Record::decode_list(&page.encode_records(Vec::new())).unwrap();
    kept.retain(|record| !matches!(record, Record::Gap(_)));
    assert_eq!(kept.len(), limits::MAX_VISIT_RECORDS);
    assert!(log.footprint_bytes() < 2 * limits::MAX_VISIT_BYTES);
    let visit = log.as_of(&submit(&mut page, &[], now));
    assert_eq!(visit.records[..3], form);
    assert_eq!(visit.records.last(), Some(&stroke(1_499, 40, 300)));
    assert!(!visit.complete);
}

#[test]
fn scattered_positions_cannot_grow_the_log() {
    let mut log = RecordLog::default();
    for n in 1..=8 {
        let records = (0..200).flat_map(|_| [environment("x"), Record::Gap(1_000)]);
        let bytes = handmade(n * 1_000_000, records.collect()).sign(&SEED);
        let batch = open_batch(&bytes, &keys(), at(MINUTE_MS).wall_ms).unwrap();
        assert_eq!(log.add(&batch).next, 0);
    }
    assert!(log.footprint_bytes() < 2 * limits::MAX_VISIT_BYTES);
}

#[test]
fn an_acknowledgement_of_more_than_was_sent_hides_no_later_record() {
    let mut page = page(&[focus(1)]);
    let ack = Ack::decode(&Ack { next: u32::MAX }.encode()).unwrap();
    page.acknowledge(ack, at(5));
    assert!(!page.has_news());
    page.push(focus(6));
    assert!(page.has_news());
}

#[test]
fn a_proxy_error_page_is_no_acknowledgement() {
    assert_eq!(Ack::decode(b"<html"), None);
    assert_eq!(Ack::decode(b""), None);
}
