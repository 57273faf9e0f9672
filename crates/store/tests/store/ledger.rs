use kinesic_store::retention::SCHEDULES;
use kinesic_store::{Assessment, Label, Personal, Recorded, Spend};
use tokio::task::JoinSet;

use crate::support::{Database, add_site, label, numbered, record, visit};

#[tokio::test]
async fn each_change_is_appended_and_a_refused_one_is_not() {
    let database = Database::new();
    let store = database.open().await;
    let site = add_site(&store, "shop").await;
    for _ in 0..2 {
        store.hash_secret([1; 32]).await.unwrap();
        let _ = store.record(numbered(site, 1), None).await.unwrap();
    }
    store.add_policy(site, "format = 1", 5).await.unwrap();
    label(&store, site, "a1", Label::Fraud).await;
    store.set_secret(site, [2; 32]).await.unwrap();
    store.remove_site(site).await.unwrap();
    store.set_secret(site, [3; 32]).await.unwrap_err();
    store.sign_ledger().await.unwrap();
    assert_eq!(
        store.ledger_about(site, "a1").await.unwrap()[0].detail("label"),
        "fraud"
    );
    store.close().await;

    let entries = database.audit().await.entries_after(0).await.unwrap();
    assert_eq!(
        Vec::from_iter(entries.iter().map(|it| it.kind.as_str())).join(" "),
        "started site_added key_created verdict policy_applied outcome secret_rotated site_removed \
         checkpoint"
    );
    assert_eq!(entries[3].detail, r#"{"decision":"block","risk":1}"#);
    assert_eq!(database.assert_whole().await, 0);
}

#[tokio::test]
async fn erasure_takes_one_persons_assessments_and_leaves_the_ledger_whole() {
    let database = Database::new();
    let store = database.open().await;
    let (shop, blog) = (
        add_site(&store, "shop").await,
        add_site(&store, "blog").await,
    );
    let person = (Personal::Account, "jo");
    for (site, number) in [(shop, 1), (shop, 2), (shop, 3), (blog, 4)] {
        let account = Some(if number == 3 { "al" } else { "jo" }.into());
        record(
            &store,
            Assessment {
                account,
                ..numbered(site, number)
            },
        )
        .await;
    }
    label(&store, shop, "a1", Label::Fraud).await;
    let newest = store.assessments_of(shop, person, None, 1).await.unwrap();
    let rest = store
        .assessments_of(shop, person, newest.first(), 9)
        .await
        .unwrap();
    assert_eq!(
        Vec::from_iter(newest.iter().chain(&rest).map(|it| &it.id)),
        ["a2", "a1"]
    );

    assert_eq!(store.erase_assessments(shop, person).await.unwrap(), 2);
    assert_eq!(store.assessment(shop, "a1").await.unwrap(), None);
    assert_eq!(store.outcome(shop, "a1").await.unwrap(), None);
    assert_eq!(database.assert_whole().await, 2);
}

#[tokio::test]
async fn the_same_assessment_never_has_the_same_digests() {
    let database = Database::new();
    let store = database.open().await;
    let site = add_site(&store, "shop").await;
    for _ in 0..2 {
        record(&store, numbered(site, 1)).await;
        store
            .erase_assessments(site, (Personal::Ip, "192.0.2.1"))
            .await
            .unwrap();
    }
    let entries = database.audit().await.entries_after(2).await.unwrap();
    let [first, second] = [0, 2].map(|at| entries[at].digests.chunks(32));
    assert_eq!(first.zip(second).filter(|(a, b)| a != b).count(), 3);
}

#[tokio::test]
async fn replicas_that_score_sign_and_clean_up_at_once_keep_one_whole_chain() {
    let database = Database::new();
    let replicas = <[_; 3]>::from(tokio::join!(
        database.open(),
        database.open(),
        database.open()
    ));
    let site = add_site(&replicas[0], "shop").await;
    let mut work = JoinSet::new();
    for (replica, store) in replicas.iter().enumerate() {
        for number in 0..=200 {
            let store = store.clone();
            work.spawn(async move {
                let assessment = Assessment {
                    id: format!("{replica} {number}"),
                    retry_key: None,
                    ..numbered(site, number)
                };
                let spend = Spend {
                    visit: visit(site, number),
                    counter: 0,
                    action: "signup".into(),
                    page_ms: 1,
                    expires_unix_ms: 1,
                    earlier_tokens: 0,
                    sightings: Vec::new(),
                };
                let recorded = store.record(assessment, Some(spend)).await.unwrap();
                if number.is_multiple_of(40) {
                    store.sign_ledger().await.unwrap();
                    store.expire(&SCHEDULES[replica], 50).await.unwrap();
                }
                recorded
            });
        }
    }
    let verifying = async {
        for _ in 0..5 {
            database.assert_whole().await;
        }
    };
    let (recorded, ()) = tokio::join!(work.join_all(), verifying);
    assert_eq!(
        recorded
            .iter()
            .filter(|it| **it == Recorded::Stored)
            .count(),
        201
    );
    replicas[0].expire(&SCHEDULES[0], 50).await.unwrap();
    assert_eq!(database.assert_whole().await, 151);
}
