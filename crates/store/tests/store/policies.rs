use kinesic_store::StoreError;

use crate::support::{Database, add_site};

#[tokio::test]
async fn each_site_numbers_its_own_policies_and_loses_them_when_removed() {
    let database = Database::new();
    let store = database.open().await;
    let (shop, bank) = (
        add_site(&store, "shop").await,
        add_site(&store, "bank").await,
    );
    assert_eq!(store.add_policy(shop, "first", 10).await.unwrap(), 1);
    assert_eq!(store.add_policy(shop, "second", 20).await.unwrap(), 2);
    assert_eq!(store.add_policy(bank, "other", 30).await.unwrap(), 1);

    assert_eq!(
        store.latest_policies().await.unwrap(),
        [(shop, 2), (bank, 1)]
    );
    assert_eq!(store.policy(shop, 1).await.unwrap().unwrap(), "first");
    assert_eq!(store.policy(bank, 2).await.unwrap(), None);
    let history = store.policy_history(shop).await.unwrap();
    let history: Vec<_> = history
        .iter()
        .map(|it| (it.number, it.applied_unix_ms))
        .collect();
    assert_eq!(history, [(1, 10), (2, 20)]);

    store.remove_site(shop).await.unwrap();
    assert_eq!(store.latest_policies().await.unwrap(), [(bank, 1)]);
    let refused = store.add_policy(shop, "third", 40).await;
    assert!(matches!(refused, Err(StoreError::NoSuchSite)));
}

#[tokio::test]
async fn a_proof_pays_for_one_token_until_it_expires() {
    let database = Database::new();
    let store = database.open().await;
    let spend = async |token| store.spend_proof(b"puzzle", token, 100).await.unwrap();
    assert!(spend("first").await);
    assert!(spend("first").await);
    store.forget_spent_tokens(100).await.unwrap();
    assert!(!spend("second").await);
    store.forget_spent_tokens(101).await.unwrap();
    assert!(spend("second").await);
}
