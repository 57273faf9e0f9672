use kinesic_store::retention::{ASSESSMENTS, IPS, RECORDS};
use kinesic_store::{Label, Personal};
use kinesic_wire::VisitRecords;
use serde_json::Value;
use tokio::task::JoinSet;

use crate::support::{Database, add_site, label, numbered, record};

#[tokio::test]
async fn an_address_goes_from_the_reply_too_and_can_still_be_searched_for() {
    let database = Database::new();
    let store = database.open().await;
    let site = add_site(&store, "shop").await;
    for number in [1, 2] {
        record(&store, numbered(site, number)).await;
    }
    assert_eq!(store.expire(&IPS, 2).await.unwrap(), 1);

    let found = store.assessments_of(site, (Personal::Ip, "192.0.2.1"), None, 9);
    let [old] = &found.await.unwrap()[..] else {
        panic!()
    };
    assert!(!format!("{old:?}").contains("192.0.2.1"), "{old:?}");
    let reply: Value = serde_json::from_str(&old.reply).unwrap();
    assert_eq!(reply["facts"]["ip"], serde_json::json!({"address": null}));
    let whole = numbered(site, 1);
    assert_eq!((&old.email, &old.records), (&whole.email, &whole.records));
    assert_eq!(
        store.assessment(site, "a2").await.unwrap(),
        Some(numbered(site, 2))
    );
    assert_eq!(database.assert_whole().await, 2);
}

#[tokio::test]
async fn each_part_goes_on_its_own_schedule_once_however_many_replicas_clean() {
    let database = Database::new();
    let (store, replica) = (database.open().await, database.open().await);
    let site = add_site(&store, "shop").await;
    let record = |number| {
        let store = store.clone();
        async move { record(&store, numbered(site, number)).await }
    };
    JoinSet::from_iter((0..=255).rev().map(record))
        .join_all()
        .await;
    label(&store, site, "a5", Label::Fraud).await;

    for (schedule, before, rows) in [
        (IPS, 250, 250),
        (RECORDS, 200, 200),
        (ASSESSMENTS, 150, 150),
    ] {
        let both = tokio::try_join!(
            store.expire(&schedule, before),
            replica.expire(&schedule, before)
        );
        let (ours, theirs) = both.unwrap();
        assert_eq!(ours + theirs, rows);
        assert_eq!(store.expire(&schedule, before).await.unwrap(), 0);
        database.assert_whole().await;
    }
    assert_eq!(database.assert_whole().await, 106);
    assert_eq!(store.outcome(site, "a5").await.unwrap(), None);
    let records = async |id| store.assessment(site, id).await.unwrap().unwrap().records;
    assert_eq!(records("a199").await, VisitRecords::default().encode());
    assert_eq!(records("a200").await, numbered(site, 200).records);
}
