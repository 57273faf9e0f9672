use kinesic_store::StoreError;

use crate::support::{Database, add_site, new_site};

#[tokio::test]
async fn a_site_is_read_back_as_it_was_added() {
    let database = Database::new();
    let name = "Zoë's shop'); DROP TABLE sites; --";
    let added = database
        .open()
        .await
        .add_site(new_site(name))
        .await
        .unwrap();
    assert_eq!(added.name, name);
    assert_eq!(added.origins, new_site(name).origins);
    assert_eq!(database.open().await.sites().await.unwrap(), [added]);
}

#[tokio::test]
async fn a_name_belongs_to_one_site() {
    let database = Database::new();
    let store = database.open().await;
    add_site(&store, "shop").await;
    let mut again = new_site("shop");
    again.sitekey = "another".into();
    let error = store.add_site(again).await.unwrap_err();
    assert!(matches!(error, StoreError::NameTaken(name) if name == "shop"));
}

#[tokio::test]
async fn a_new_secret_changes_only_its_own_site() {
    let database = Database::new();
    let store = database.open().await;
    let shop = add_site(&store, "shop").await;
    add_site(&store, "blog").await;
    store.set_secret(shop, [9; 32]).await.unwrap();
    let sites = store.sites().await.unwrap();
    assert_eq!(
        [sites[0].secret_hash, sites[1].secret_hash],
        [[9; 32], [7; 32]]
    );
}

#[tokio::test]
async fn a_removed_sites_id_is_never_given_again() {
    let database = Database::new();
    let store = database.open().await;
    let first = add_site(&store, "shop").await;
    store.remove_site(first).await.unwrap();
    assert_ne!(add_site(&store, "shop").await, first);
    let again = store.remove_site(first).await;
    assert!(matches!(again, Err(StoreError::NoSuchSite)));
}

#[tokio::test]
async fn the_first_ticket_key_stays() {
    let database = Database::new();
    for offered in [[1; 32], [2; 32]] {
        let keys = database.open().await.ticket_keys(offered).await.unwrap();
        assert_eq!(keys.current.secret, [1; 32]);
    }
}

#[tokio::test]
async fn a_new_key_opens_before_it_seals_and_an_old_one_until_its_tickets_expire() {
    let database = Database::new();
    let store = database.open().await;
    store.ticket_keys([1; 32]).await.unwrap();
    let rotation = kinesic_store::Rotation {
        secret: [2; 32],
        now_unix_ms: 1000,
        from_unix_ms: 5000,
        revoke: false,
    };
    store.rotate_keys(&rotation).await.unwrap();
    let ids = async |now_unix_ms| {
        let keys = store.ticket_keys_at(now_unix_ms).await.unwrap();
        (
            keys.current.id,
            Vec::from_iter(keys.retired.iter().map(|key| key.id)),
        )
    };
    let last_unix_ms = 5000 + kinesic_wire::limits::TICKET_LIFE_MS;
    assert_eq!(ids(4999).await, (1, vec![2]));
    assert_eq!(ids(5000).await, (2, vec![1]));
    assert_eq!(ids(last_unix_ms).await, (2, vec![1]));
    assert_eq!(ids(last_unix_ms + 1).await, (2, vec![]));
}
