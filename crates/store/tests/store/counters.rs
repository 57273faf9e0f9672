use std::collections::BTreeSet;
use std::sync::Arc;

use kinesic_store::{COUNTED_FOR_MS, Counted, Counters, Key, MAX_OTHERS, MemoryCounters, Sighting};
use kinesic_wire::SiteId;
use tokio::task::JoinSet;

use crate::support::{Database, add_site};

const SITE: SiteId = SiteId(1);
const HOUR_MS: u64 = 3_600_000;
const CARD: Key = 1;
const IP: Key = u64::MAX;

pub fn sighting(account: u64, time_unix_ms: u64, keys: &[Key]) -> Sighting {
    Sighting {
        site: SITE,
        time_unix_ms,
        token: 1_000_000 * (account + 1) + time_unix_ms / 1000,
        identities: vec![1000 + account],
        keys: keys.into(),
        note: account,
    }
}

async fn first(counters: &dyn Counters, sighting: Sighting) -> Counted {
    counters.add(&sighting).await.unwrap().remove(0)
}

fn windows(counted: &Counted) -> [u32; 3] {
    [counted.hour, counted.day, counted.week]
}

#[tokio::test]
async fn windows_slide() {
    let counters = MemoryCounters::new(100);
    let steps = [
        (0, [1, 1, 1]),
        (HOUR_MS - 1000, [2, 2, 2]),
        (HOUR_MS, [2, 3, 3]),
        (24 * HOUR_MS, [1, 3, 4]),
        (COUNTED_FOR_MS, [1, 1, 4]),
        (3 * COUNTED_FOR_MS, [1, 1, 1]),
    ];
    for (account, (at_ms, expected)) in (0..).zip(steps) {
        let counted = first(&counters, sighting(account, at_ms, &[CARD])).await;
        assert_eq!(windows(&counted), expected, "at {at_ms}");
        assert_eq!(counted.others.len() as u32 + 1, counted.week);
    }
}

#[tokio::test]
async fn an_account_counts_once_under_each_key_that_it_ever_brings() {
    let counters = MemoryCounters::new(100);
    for retry in 0..5 {
        let counted = first(
            &counters,
            sighting(1, retry * 1000, &[CARD, CARD, 10 + retry]),
        )
        .await;
        assert_eq!((counted.week, counted.others.len()), (1, 0));
    }
    let counted = counters
        .add(&sighting(2, 9000, &[14, CARD, IP]))
        .await
        .unwrap();
    assert_eq!(Vec::from_iter(counted.iter().map(|it| it.week)), [2, 2, 1]);
    let other = counted[0].others[0];
    assert_eq!(
        (other.note, other.shares(1), other.shares(2)),
        (1, true, false)
    );
}

#[tokio::test]
async fn one_token_pays_for_one_account() {
    let counters = MemoryCounters::new(100);
    for account in 0..3 {
        let replayed = Sighting {
            token: 77,
            ..sighting(account, 0, &[CARD])
        };
        assert_eq!(first(&counters, replayed).await.week, 1);
    }
}

#[tokio::test]
async fn calls_at_once_each_see_a_different_count() {
    let counters = Arc::new(MemoryCounters::new(1000));
    let mut calls = JoinSet::new();
    for account in 0..200 {
        let (counters, runtime) = (counters.clone(), tokio::runtime::Handle::current());
        calls.spawn_blocking(move || {
            runtime.block_on(first(&*counters, sighting(account, 0, &[IP])))
        });
    }
    let seen = calls.join_all().await;
    assert_eq!(
        BTreeSet::from_iter(seen.iter().map(|it| it.week)),
        BTreeSet::from_iter(1..=200)
    );
    assert_eq!(
        seen.iter().map(|it| it.others.len()).max(),
        Some(MAX_OTHERS)
    );
}

#[tokio::test]
async fn a_flood_at_one_site_costs_another_nothing() {
    let counters = MemoryCounters::new(10);
    let quiet = SiteId(2);
    first(
        &counters,
        Sighting {
            site: quiet,
            ..sighting(0, 0, &[IP])
        },
    )
    .await;
    for account in 0..50 {
        first(&counters, sighting(account, 1000, &[IP])).await;
    }
    assert_eq!(
        counters.totals(SITE, &[IP, CARD], 1000).await.unwrap(),
        [9, 0]
    );
    assert_eq!(counters.totals(quiet, &[IP], 1000).await.unwrap(), [1]);
}

#[tokio::test]
async fn what_was_counted_under_a_fast_clock_still_ages() {
    let counters = MemoryCounters::new(10);
    first(&counters, sighting(0, 50 * COUNTED_FOR_MS, &[IP])).await;
    first(&counters, sighting(1, 0, &[IP])).await;
    let later = first(&counters, sighting(2, COUNTED_FOR_MS, &[IP])).await;
    assert_eq!(windows(&later), [1, 1, 1]);
}

#[tokio::test]
async fn counts_and_their_secret_outlive_a_restart_until_they_are_forgotten() {
    let database = Database::new();
    let store = database.open().await;
    assert_eq!(add_site(&store, "shop").await, SITE);
    assert_eq!(store.hash_secret([1; 32]).await.unwrap(), [1; 32]);
    for account in 0..3 {
        let sighting = sighting(account, account * 1000, &[IP]);
        store.add_sighting(&sighting).await.unwrap();
    }
    store.forget_sightings(1000).await.unwrap();
    store.close().await;

    let store = database.open().await;
    assert_eq!(store.hash_secret([2; 32]).await.unwrap(), [1; 32]);
    let counters = MemoryCounters::restore(&store, 10).await.unwrap();
    let retry = first(&counters, sighting(2, 5000, &[IP])).await;
    assert_eq!((retry.week, retry.others[0].note), (2, 1));
}

#[tokio::test]
async fn a_key_that_is_not_described_is_still_counted() {
    let counters = MemoryCounters::new(10);
    counters.add(&sighting(1, 0, &[7, 8])).await.unwrap();
    let second = sighting(2, 0, &[7, 8]);
    let counts = counters
        .add_describing(&second, &[false, true])
        .await
        .unwrap();
    let found = Vec::from_iter(counts.iter().map(|it| (it.week, it.others.len())));
    assert_eq!(found, [(2, 0), (2, 1)]);
}

#[tokio::test]
async fn a_withdrawal_takes_one_account_out_of_the_named_keys_until_it_returns() {
    let counters = MemoryCounters::new(100);
    for account in 0..3 {
        let keys = [CARD, IP, 10 + account];
        first(&counters, sighting(account, 0, &keys)).await;
    }
    let totals = async |at_ms| counters.totals(SITE, &[CARD, IP, 11], at_ms).await.unwrap();
    for account in [1, 1, 7] {
        let withdrawal = sighting(account, 1000, &[CARD, 11]).withdrawal();
        first(&counters, withdrawal).await;
        assert_eq!(totals(1000).await, [2, 3, 0]);
    }
    first(&counters, sighting(1, 2000, &[CARD, IP])).await;
    assert_eq!(totals(2000).await, [3, 3, 0]);
    first(&counters, sighting(4, COUNTED_FOR_MS, &[IP])).await;
    assert_eq!(totals(COUNTED_FOR_MS).await, [1, 1, 0]);
}
