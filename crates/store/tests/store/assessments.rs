use kinesic_store::{Assessment, MAX_EARLIER_TOKENS, Recorded, Spend, Store, VisitKey};
use kinesic_wire::SiteId;
use tokio::task::JoinSet;

use crate::support::{Database, add_site, visit};

const EXPIRES_UNIX_MS: u64 = 50_000;

pub fn assessment(site: SiteId, id: &str) -> Assessment {
    Assessment {
        site,
        id: id.into(),
        time_unix_ms: 1_800_000_000_000,
        action: Some("signup".into()),
        ip: Some("2001:db8::1".into()),
        email: Some("zoë@example.com".into()),
        account: None,
        model: "m1".into(),
        reply: r#"{"risk":3}"#.into(),
        records: vec![1, 0, 255],
        retry_key: None,
    }
}

fn token(visit: VisitKey, counter: u32, earlier_tokens: usize) -> Spend {
    Spend {
        visit,
        counter,
        action: "signup".into(),
        page_ms: counter * 100,
        expires_unix_ms: EXPIRES_UNIX_MS,
        earlier_tokens,
        sightings: Vec::new(),
    }
}

async fn spend(store: &Store, id: &str, token: Spend) -> Recorded {
    let assessment = assessment(token.visit.site, id);
    store.record(assessment, Some(token)).await.unwrap()
}

#[tokio::test]
async fn an_assessment_is_read_back_by_its_own_site_only() {
    let database = Database::new();
    let store = database.open().await;
    let (shop, blog) = (
        add_site(&store, "shop").await,
        add_site(&store, "blog").await,
    );
    let recorded = store.record(assessment(shop, "a"), None).await.unwrap();
    assert_eq!(recorded, Recorded::Stored);

    let store = database.open().await;
    let found = store.assessment(shop, "a").await.unwrap();
    assert_eq!(found, Some(assessment(shop, "a")));
    assert_eq!(store.assessment(blog, "a").await.unwrap(), None);
}

#[tokio::test]
async fn a_repeated_retry_key_stores_nothing_and_spends_nothing() {
    let database = Database::new();
    let store = database.open().await;
    let (shop, blog) = (
        add_site(&store, "shop").await,
        add_site(&store, "blog").await,
    );
    let keyed = |site, id| Assessment {
        retry_key: Some([9; 32]),
        ..assessment(site, id)
    };
    let unspent = token(visit(shop, 1), 0, 0);
    assert_eq!(
        store.record(keyed(shop, "a"), None).await.unwrap(),
        Recorded::Stored
    );
    let again = store.record(keyed(shop, "b"), Some(unspent.clone())).await;
    assert_eq!(again.unwrap(), Recorded::Repeated);
    assert_eq!(spend(&store, "c", unspent).await, Recorded::Stored);
    assert_eq!(
        store.record(keyed(blog, "d"), None).await.unwrap(),
        Recorded::Stored
    );

    let first = store.assessment_by_retry_key(shop, [9; 32]).await.unwrap();
    assert_eq!(first, Some(keyed(shop, "a")));
}

#[tokio::test]
async fn of_concurrent_spends_through_two_stores_one_is_stored() {
    let database = Database::new();
    let stores = [database.open().await, database.open().await];
    let site = add_site(&stores[0], "shop").await;
    let mut uses = JoinSet::new();
    for (id, store) in (0..20).zip(stores.iter().cycle().cloned()) {
        let (id, token) = (id.to_string(), token(visit(site, 1), 1, 0));
        uses.spawn(async move {
            let recorded = spend(&store, &id, token).await;
            (
                recorded,
                store.assessment(site, &id).await.unwrap().is_some(),
            )
        });
    }
    let outcomes = uses.join_all().await;
    let count = |wanted| {
        outcomes
            .iter()
            .filter(|&&outcome| outcome == wanted)
            .count()
    };
    assert_eq!(count((Recorded::Stored, true)), 1);
    assert_eq!(count((Recorded::AlreadySpent, false)), 19);
}

#[tokio::test]
async fn a_token_stays_unspent_if_its_assessment_cannot_be_stored() {
    let database = Database::new();
    let store = database.open().await;
    let site = add_site(&store, "shop").await;
    let token = token(visit(site, 1), 1, 0);
    let _ = store.record(assessment(site, "taken"), None).await.unwrap();
    let clash = store.record(assessment(site, "taken"), Some(token.clone()));
    assert!(clash.await.is_err());
    assert_eq!(spend(&store, "free", token).await, Recorded::Stored);
}

#[tokio::test]
async fn a_verdict_that_missed_an_earlier_token_is_not_stored() {
    let database = Database::new();
    let store = database.open().await;
    let key = visit(add_site(&store, "shop").await, 1);
    assert_eq!(spend(&store, "a", token(key, 2, 0)).await, Recorded::Stored);
    assert_eq!(
        spend(&store, "b", token(key, 1, 0)).await,
        Recorded::Overtaken
    );
    assert_eq!(spend(&store, "b", token(key, 1, 1)).await, Recorded::Stored);
}

#[tokio::test]
async fn earlier_tokens_are_the_latest_of_one_visit_and_action() {
    let database = Database::new();
    let store = database.open().await;
    let site = add_site(&store, "shop").await;
    let earlier = async |key, action| store.earlier_tokens_ms(key, action).await.unwrap();
    let last = MAX_EARLIER_TOKENS + 3;
    for counter in 1..=last {
        let token = token(
            visit(site, 1),
            counter,
            earlier(visit(site, 1), "signup").await.len(),
        );
        assert_eq!(
            spend(&store, &counter.to_string(), token).await,
            Recorded::Stored
        );
    }
    let latest: Vec<u32> = (4..=last).map(|counter| counter * 100).collect();
    assert_eq!(earlier(visit(site, 1), "signup").await, latest);
    assert!(earlier(visit(site, 1), "login").await.is_empty());
    assert!(earlier(visit(site, 2), "signup").await.is_empty());
}

#[tokio::test]
async fn a_spent_token_is_remembered_until_its_ticket_expires() {
    let database = Database::new();
    let store = database.open().await;
    let token = token(visit(add_site(&store, "shop").await, 1), 1, 0);
    assert_eq!(spend(&store, "a", token.clone()).await, Recorded::Stored);
    store.forget_spent_tokens(EXPIRES_UNIX_MS).await.unwrap();
    assert_eq!(
        spend(&store, "b", token.clone()).await,
        Recorded::AlreadySpent
    );
    store
        .forget_spent_tokens(EXPIRES_UNIX_MS + 1)
        .await
        .unwrap();
    assert_eq!(spend(&store, "b", token).await, Recorded::Stored);
}

#[tokio::test]
async fn removing_a_site_deletes_its_assessments_and_no_others() {
    let database = Database::new();
    let store = database.open().await;
    let (shop, blog) = (
        add_site(&store, "shop").await,
        add_site(&store, "blog").await,
    );
    for site in [shop, blog] {
        let _ = store.record(assessment(site, "a"), None).await.unwrap();
    }
    store.remove_site(shop).await.unwrap();
    let late = store.record(assessment(shop, "late"), None).await.unwrap();
    assert_eq!(late, Recorded::NoSite);
    assert_eq!(store.assessment(shop, "a").await.unwrap(), None);
    assert_eq!(store.assessment(shop, "late").await.unwrap(), None);
    assert!(store.assessment(blog, "a").await.unwrap().is_some());
}

#[tokio::test]
async fn a_removal_that_was_cut_short_is_finished() {
    let database = Database::new();
    let store = database.open().await;
    let (shop, blog) = (
        add_site(&store, "shop").await,
        add_site(&store, "blog").await,
    );
    for site in [shop, blog] {
        let _ = store.record(assessment(site, "a"), None).await.unwrap();
    }
    (database.execute("DELETE FROM sites WHERE name = 'blog'")).await;
    store.finish_site_removals().await.unwrap();
    assert_eq!(store.assessment(blog, "a").await.unwrap(), None);
    assert!(store.assessment(shop, "a").await.unwrap().is_some());
}
