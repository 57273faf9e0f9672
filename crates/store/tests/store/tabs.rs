use kinesic_store::TabTie;
use kinesic_wire::record::TabId;

use crate::support::{Database, add_site};

const TAB: TabId = TabId([1; 16]);

fn tie(account: &str) -> TabTie {
    TabTie {
        account: account.into(),
        expires_unix_ms: 100,
    }
}

#[tokio::test]
async fn a_tab_is_its_latest_account_s_on_one_site_until_the_tie_ends() {
    let database = Database::new();
    let store = database.open().await;
    let shop = add_site(&store, "shop").await;
    let bank = add_site(&store, "bank").await;
    let tie_at = async |site, now_unix_ms| store.tab_tie(site, TAB, now_unix_ms).await.unwrap();
    for account in ["ada", "bob"] {
        store.tie_tab(shop, TAB, &tie(account)).await.unwrap();
        assert_eq!(tie_at(shop, 99).await, Some(tie(account)));
    }
    assert_eq!(tie_at(bank, 99).await, None);
    assert_eq!(tie_at(shop, 100).await, None);

    store.forget_tabs(100).await.unwrap();
    assert!(tie_at(shop, 0).await.is_some());
    store.forget_tabs(101).await.unwrap();
    assert_eq!(tie_at(shop, 0).await, None);

    for site in [shop, bank] {
        store.tie_tab(site, TAB, &tie("ada")).await.unwrap();
    }
    store.untie_tab(shop, TAB).await.unwrap();
    assert_eq!(tie_at(shop, 0).await, None);
    assert!(tie_at(bank, 0).await.is_some());
    store.tie_tab(shop, TAB, &tie("ada")).await.unwrap();
    store.erase_account(shop, "ada").await.unwrap();
    assert_eq!(tie_at(shop, 0).await, None);
    assert!(tie_at(bank, 0).await.is_some());
    store.remove_site(bank).await.unwrap();
    assert_eq!(tie_at(bank, 0).await, None);
}
