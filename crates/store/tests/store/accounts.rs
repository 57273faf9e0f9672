use kinesic_detect::Decision;
use kinesic_detect::account::{Assessed, Settings, State};
use kinesic_store::{
    Account, AccountEffect, AccountFilter, Assessment, Effects, Event, EventBody, Recorded, Store,
    retention,
};
use kinesic_wire::SiteId;

use crate::support::{Database, add_site, numbered};

const NOW: u64 = 1_000_000;

fn call(account: &str, number: u64) -> Event {
    Event {
        account: account.into(),
        time_unix_ms: 1000 + 2000 * number,
        ip: Some("203.0.113.7".into()),
        body: EventBody {
            id: format!("{account} {number}"),
            kind: "api_call".into(),
            endpoint: Some("/generate".into()),
            status: Some(200),
            reading: None,
        },
    }
}

async fn ingest(store: &Store, site: SiteId, events: &[Event], now: u64) -> usize {
    let settings = Settings::default();
    let stored = store.store_events(site, events, &settings, now).await;
    let stored = stored.unwrap();
    let updated = store.take_in_steps(site, &stored.accounts, &settings, now);
    updated.await.unwrap();
    stored.accepted
}

async fn read(store: &Store, site: SiteId, id: &str) -> Option<Account> {
    (store.account(site, id, &Settings::default(), NOW).await).unwrap()
}

#[tokio::test]
async fn events_that_were_only_stored_are_found_by_a_reading_or_a_sweep_and_count_once() {
    let database = Database::new();
    let (store, settings) = (database.open().await, Settings::default());
    let site = add_site(&store, "shop").await;
    let events = [call("jo", 1), call("jo", 2), call("al", 1)];
    let stored = store.store_events(site, &events, &settings, NOW).await;
    let keys = stored.unwrap().accounts;
    assert_eq!(read(&store, site, "jo").await.unwrap().trail.events(), 2);
    assert_eq!(store.waiting_accounts(NOW, 9).await.unwrap(), []);
    assert_eq!(store.waiting_accounts(NOW + 1, 9).await.unwrap().len(), 1);
    for _ in 0..2 {
        (store.update_accounts(site, &keys, &settings, NOW).await).unwrap();
    }
    assert_eq!(store.waiting_accounts(NOW + 1, 9).await.unwrap(), []);
    let al = read(&store, site, "al").await.unwrap();
    assert_eq!((al.trail.events(), al.history.len()), (1, 1));
}

#[tokio::test]
async fn steps_that_another_batch_took_in_are_not_judged_again() {
    let database = Database::new();
    let (store, settings) = (database.open().await, Settings::default());
    let site = add_site(&store, "shop").await;
    let events = [call("jo", 1), call("al", 1)];
    let stored = store.store_events(site, &events, &settings, 1).await;
    ingest(&store, site, &[call("jo", 2)], 2).await;
    let keys = stored.unwrap().accounts;
    // Whenever "jo" is judged by these, a reminder is left.
    let settings = Settings {
        free_quota: Some(2),
        ..settings
    };
    (store.take_in_steps(site, &keys, &settings, 3).await).unwrap();
    assert_eq!(store.waiting_accounts(NOW, 9).await.unwrap(), []);
    let listed = store.accounts(site, AccountFilter::default(), 9).await;
    let counts = Vec::from_iter(listed.unwrap().iter().map(|it| it.events));
    assert_eq!(counts, [1, 2]);
    (store.update_accounts(site, &keys, &settings, 3).await).unwrap();
    assert_eq!(store.waiting_accounts(NOW, 9).await.unwrap().len(), 1);
}

#[tokio::test]
async fn an_account_at_its_quota_is_due_again_once_it_has_been_quiet() {
    let database = Database::new();
    let store = database.open().await;
    let site = add_site(&store, "shop").await;
    let settings = Settings {
        free_quota: Some(1),
        ..Settings::default()
    };
    let events = [call("jo", 0)];
    let keys = (store.store_events(site, &events, &settings, 1000).await).map(|it| it.accounts);
    let keys = keys.unwrap();
    for (now, state, waiting) in [(1000, State::Watch, 1), (NOW, State::Review, 0)] {
        (store.update_accounts(site, &keys, &settings, now).await).unwrap();
        assert_eq!(store.count_accounts(site).await.unwrap(), [(state, 1)]);
        assert_eq!(store.waiting_accounts(now + 1, 9).await.unwrap(), []);
        assert_eq!(store.waiting_accounts(NOW, 9).await.unwrap().len(), waiting);
    }
}

#[tokio::test(flavor = "multi_thread")]
async fn replicas_that_take_overlapping_batches_at_once_lose_nothing() {
    let database = Database::new();
    let replicas = [database.open().await, database.open().await];
    let site = add_site(&replicas[0], "shop").await;
    let mut batches = tokio::task::JoinSet::new();
    for (first, store) in (0..12).zip(replicas.iter().cycle().cloned()) {
        let calls = |account: u64| (0..4).map(move |n| call(&account.to_string(), 2 * first + n));
        let mut events = Vec::from_iter((0..20).flat_map(calls));
        events.rotate_left(6 * first as usize);
        batches.spawn(async move { ingest(&store, site, &events, NOW).await });
    }
    assert_eq!(batches.join_all().await.iter().sum::<usize>(), 20 * 26);
    let accounts = replicas[1].accounts(site, AccountFilter::default(), 99);
    let counts = Vec::from_iter(accounts.await.unwrap().iter().map(|it| it.events));
    assert_eq!(counts, [26; 20]);
}

#[tokio::test]
async fn accounts_are_listed_by_state_found_by_id_and_paged() {
    let database = Database::new();
    let store = database.open().await;
    let (site, other) = (add_site(&store, "a").await, add_site(&store, "b").await);
    ingest(&store, other, &[call("elsewhere", 0)], 1).await;
    ingest(&store, site, &["a", "b", "c"].map(|id| call(id, 0)), 1).await;
    ingest(
        &store,
        site,
        &Vec::from_iter((0..40).map(|n| call("bot", n))),
        2,
    )
    .await;
    let list = async |id, state, after, limit| {
        let filter = AccountFilter { id, state, after };
        store.accounts(site, filter, limit).await.unwrap()
    };
    let all = list(None, None, None, 9).await;
    assert_eq!((all.len(), &*all[0].id), (4, "bot"));
    assert_eq!(all[0].reasons, ["api_clockwork"]);
    assert_eq!(list(None, None, Some(all[1].bookmark), 1).await, all[2..3]);
    assert_eq!(list(None, Some(State::Watch), None, 9).await, all[1..]);
    assert_eq!(list(Some("bot"), None, None, 9).await, all[..1]);
    assert_eq!(list(Some("bot"), Some(State::Watch), None, 9).await, []);
    let counts = store.count_accounts(site).await.unwrap();
    assert_eq!(counts, [(State::Review, 1), (State::Watch, 3)]);

    store.remove_site(site).await.unwrap();
    assert_eq!(read(&store, site, "bot").await, None);
    assert_eq!(
        store.account_events(site, "bot", None, 9).await.unwrap(),
        []
    );
    assert!(read(&store, other, "elsewhere").await.is_some());
}

#[tokio::test]
async fn history_keeps_the_latest_hundred_changes_and_goes_with_its_account() {
    let database = Database::new();
    let (store, settings) = (database.open().await, Settings::default());
    let site = add_site(&store, "shop").await;
    ingest(&store, site, &[call("jo", 0)], 0).await;
    for (now, state) in (1..=105).zip(State::ALL.into_iter().cycle()) {
        let ruled = store.set_account_state(site, "jo", state, &settings, now);
        assert!(ruled.await.unwrap());
    }
    let history = read(&store, site, "jo").await.unwrap().history;
    assert!(history.iter().map(|it| it.time_unix_ms).eq((6..=105).rev()));

    assert!(store.erase_account(site, "jo").await.unwrap());
    assert!(!store.erase_account(site, "jo").await.unwrap());
    assert_eq!(ingest(&store, site, &[call("jo", 0)], 0).await, 1);
    assert_eq!(read(&store, site, "jo").await.unwrap().history.len(), 1);
}

#[tokio::test]
async fn addresses_events_and_accounts_each_expire_by_their_own_schedule() {
    let database = Database::new();
    let store = database.open().await;
    let site = add_site(&store, "shop").await;
    ingest(&store, site, &[call("jo", 0), call("al", 0)], 10).await;
    ingest(&store, site, &[call("jo", 1)], 20).await;
    let events = async |after| store.account_events(site, "jo", after, 9).await.unwrap();
    assert_eq!(store.expire(&retention::IPS, 20).await.unwrap(), 2);
    let both = events(None).await;
    assert_eq!((&both[0].0.ip, &both[1].0), (&None, &call("jo", 1)));
    assert_eq!(events(Some(both[0].1)).await, both[1..]);

    assert_eq!(store.expire(&retention::EVENTS, 20).await.unwrap(), 2);
    assert_eq!(events(None).await, both[1..]);
    assert_eq!(store.expire(&retention::ACCOUNTS, 20).await.unwrap(), 1);
    assert_eq!(read(&store, site, "al").await, None);
    assert_eq!(read(&store, site, "jo").await.unwrap().trail.events(), 2);
}

#[tokio::test]
async fn a_damaged_account_holds_up_no_other_and_loses_none_of_its_news() {
    let database = Database::new();
    let (store, settings) = (database.open().await, Settings::default());
    let site = add_site(&store, "shop").await;
    ingest(&store, site, &[call("jo", 0)], 0).await;
    let copy = "CREATE TABLE whole AS SELECT account_hash, trail FROM accounts";
    database
        .execute(&format!(
            "{copy}; UPDATE accounts SET trail = substr(trail, 1, 3)"
        ))
        .await;

    assert_eq!(
        ingest(&store, site, &[call("jo", 1), call("al", 1)], NOW).await,
        2
    );
    assert_eq!(
        store.count_accounts(site).await.unwrap(),
        [(State::Watch, 2)]
    );
    assert_eq!(store.waiting_accounts(NOW + 60_000, 9).await.unwrap(), []);
    assert!(store.account(site, "jo", &settings, NOW).await.is_err());
    let ruled = store.set_account_state(site, "jo", State::Trusted, &settings, NOW);
    assert!(ruled.await.is_err());

    let state = store.account_state(site, "jo", &settings, NOW).await;
    assert_eq!(state.unwrap(), Some(State::Watch));
    let assessment = Assessment {
        account: Some("jo".into()),
        ..numbered(site, 1)
    };
    let assessed = Assessed {
        unix_ms: NOW,
        is_signup: false,
        decision: Some(Decision::Allow),
        pointer: None,
        typing: None,
        takeover: false,
    };
    let effects = Effects {
        account: Some(AccountEffect {
            assessed,
            settings: Settings::default().into(),
        }),
        ..Effects::default()
    };
    assert_eq!(
        store.record_with(assessment, None, effects).await.unwrap(),
        Recorded::Stored
    );

    let mend = "UPDATE accounts SET trail = (SELECT trail FROM whole)
                WHERE account_hash IN (SELECT account_hash FROM whole)";
    database.execute(mend).await;
    assert_eq!(store.waiting_accounts(u64::MAX, 9).await.unwrap().len(), 1);
    assert_eq!(read(&store, site, "jo").await.unwrap().trail.events(), 2);
}

#[tokio::test]
async fn damaged_news_is_put_off_and_holds_up_no_other() {
    let database = Database::new();
    let (store, settings) = (database.open().await, Settings::default());
    let site = add_site(&store, "shop").await;
    (store
        .store_events(site, &[call("jo", 0)], &settings, NOW)
        .await)
        .unwrap();
    database
        .execute("UPDATE account_news SET steps = substr(steps, 1, 3)")
        .await;
    ingest(&store, site, &[call("jo", 1), call("al", 1)], NOW).await;
    assert_eq!(store.waiting_accounts(NOW + 60_000, 9).await.unwrap(), []);
    assert_eq!(store.waiting_accounts(u64::MAX, 9).await.unwrap().len(), 1);
    for id in ["jo", "al"] {
        assert_eq!(read(&store, site, id).await.unwrap().trail.events(), 1);
    }
}
