use kinesic_store::{LiveVisits, SavedVisit, Store, VisitKey, VisitLimits};
use kinesic_wire::limits::VISIT_IDLE_MS;
use kinesic_wire::record::Visibility;
use kinesic_wire::{Clock, OpenBatch, Record, RecordLog, SiteId, Ticket};

use crate::support::{Database, visit};

const ROOMY: VisitLimits = VisitLimits {
    count: 1000,
    bytes: 1 << 30,
};

fn key(number: u8) -> VisitKey {
    visit(SiteId(1), number)
}

pub fn batch(number: u8, positions: std::ops::Range<u32>) -> OpenBatch {
    let hidden = false;
    OpenBatch {
        ticket: Ticket {
            site: key(number).site,
            origin: "https://shop.example".into(),
            visit: key(number).visit,
            public_key: [0; 32],
            issued_unix_ms: 0,
        },
        clock: Clock {
            ticket_ms: 0,
            now_ms: 1000,
            slept_ms: 0,
        },
        first: positions.start,
        records: (positions.map(|at_ms| Record::Visibility(Visibility { at_ms, hidden })))
            .collect(),
    }
}

fn in_memory(visits: &LiveVisits) -> Vec<u8> {
    let is_held = |number: &u8| visits.log(key(*number)) != RecordLog::default();
    (0..=u8::MAX).filter(is_held).collect()
}

async fn on_disk(store: &Store) -> Vec<u8> {
    let saved = store.saved_visits().await.unwrap();
    saved.iter().map(|visit| visit.key.visit.0[0]).collect()
}

#[tokio::test]
async fn saved_visits_carry_on_after_a_restart() {
    let database = Database::new();
    let before = LiveVisits::restore(database.open().await, ROOMY)
        .await
        .unwrap();
    for number in 0..200 {
        before.add(&batch(number, 0..3), 10);
    }
    before.save(10).await.unwrap();
    before.add(&batch(7, 3..5), 20);
    before.save(20).await.unwrap();

    let after = LiveVisits::restore(database.open().await, ROOMY)
        .await
        .unwrap();
    assert_eq!(in_memory(&after).len(), 200);
    assert_eq!(after.log(key(7)), before.log(key(7)));
    assert_eq!(after.add(&batch(7, 5..6), 30).next, 6);
}

#[tokio::test]
async fn a_flood_outgrows_neither_memory_nor_the_database() {
    let database = Database::new();
    let store = database.open().await;
    let limits = VisitLimits { count: 3, ..ROOMY };
    let visits = LiveVisits::restore(store.clone(), limits).await.unwrap();
    for number in 1..=50 {
        let now_unix_ms = u64::from(number) * 2;
        visits.add(&batch(number, 0..1), now_unix_ms);
        visits.add(&batch(0, 0..1), now_unix_ms + 1);
        if number % 5 == 0 {
            visits.save(now_unix_ms).await.unwrap();
        }
    }
    assert_eq!(in_memory(&visits), [0, 49, 50], "the active visit stays");
    assert_eq!(on_disk(&store).await, [49, 50, 0]);
}

#[tokio::test]
async fn a_visit_forgotten_twice_between_saves_leaves_no_row() {
    let database = Database::new();
    let store = database.open().await;
    let limits = VisitLimits { count: 1, ..ROOMY };
    let visits = LiveVisits::restore(store.clone(), limits).await.unwrap();
    visits.add(&batch(1, 0..1), 0);
    visits.save(0).await.unwrap();
    for number in [2, 1, 3] {
        visits.add(&batch(number, 0..1), 1);
    }
    visits.save(1).await.unwrap();
    assert_eq!(on_disk(&store).await, [3]);
}

#[tokio::test]
async fn large_visits_are_bounded_in_bytes() {
    let database = Database::new();
    let bytes = 100_000;
    let limits = VisitLimits { bytes, ..ROOMY };
    let visits = LiveVisits::restore(database.open().await, limits)
        .await
        .unwrap();
    for number in 0..100 {
        visits.add(&batch(number, 0..500), 0);
    }
    let held = in_memory(&visits);
    let sizes = held
        .iter()
        .map(|&number| visits.log(key(number)).encode().len());
    assert!((bytes / 2..=bytes).contains(&sizes.sum()));
    assert_eq!(held.last(), Some(&99));
}

#[tokio::test]
async fn a_silent_visit_expires() {
    let database = Database::new();
    let store = database.open().await;
    let visits = LiveVisits::restore(store.clone(), ROOMY).await.unwrap();
    visits.add(&batch(1, 0..1), 100);
    visits.add(&batch(2, 0..1), 101);
    visits.save(100 + VISIT_IDLE_MS).await.unwrap();
    assert_eq!(on_disk(&store).await, [1, 2]);
    visits.save(101 + VISIT_IDLE_MS).await.unwrap();
    assert_eq!(
        (in_memory(&visits), on_disk(&store).await),
        (vec![2], vec![2])
    );
}

#[tokio::test]
async fn a_failed_save_keeps_its_visits_for_the_next() {
    let database = Database::new();
    let store = database.open().await;
    let visits = LiveVisits::restore(store.clone(), ROOMY).await.unwrap();
    visits.add(&batch(1, 0..1), 0);
    store.close().await;
    assert!(visits.save(0).await.is_err());
    assert!(visits.save(0).await.is_err(), "it had nothing left to try");
}

#[tokio::test]
async fn an_unreadable_visit_is_asked_for_again() {
    let database = Database::new();
    let store = database.open().await;
    let damaged = SavedVisit {
        key: key(1),
        seen_unix_ms: 0,
        log: vec![255; 9],
    };
    store.save_visits(&[damaged], &[]).await.unwrap();
    let visits = LiveVisits::restore(store, ROOMY).await.unwrap();
    assert_eq!(visits.add(&batch(1, 5..6), 0).next, 0);
}

#[tokio::test]
async fn a_flood_from_one_network_evicts_only_its_own_visits() {
    let network = |number: u8| Some([192, 0, 2, number].into());
    let by_count = VisitLimits { count: 32, ..ROOMY };
    let by_bytes = VisitLimits {
        bytes: 20_000,
        ..ROOMY
    };
    for limits in [by_count, by_bytes] {
        let database = Database::new();
        let visits = LiveVisits::restore(database.open().await, limits)
            .await
            .unwrap();
        for number in 0..5 {
            visits.add_from(&batch(number, 0..3), network(number), 10);
        }
        for number in 10..250 {
            visits.add_from(&batch(number, 0..50), network(99), 20);
        }
        visits.add_from(&batch(5, 0..3), network(5), 30);
        let held = in_memory(&visits);
        assert_eq!(held[..6], [0, 1, 2, 3, 4, 5]);
        assert!(held[6] > 200 && held.ends_with(&[249]), "{held:?}");
    }
}
