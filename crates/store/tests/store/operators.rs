use kinesic_store::{NewOperator, NewSession, Operator, Role, Store};

use crate::support::{Database, add_site};

async fn add(store: &Store, name: &str) -> Option<Operator> {
    let new = NewOperator {
        name: name.into(),
        password_hash: Some("first".into()),
        role: Role::Viewer,
        sites: Vec::new(),
        created_unix_ms: 1,
    };
    store.add_operator(new).await.unwrap()
}

fn session(number: u8, is_link: bool) -> NewSession {
    NewSession {
        hash: [number; 32],
        is_link,
        expires_unix_ms: 100,
    }
}

#[tokio::test]
async fn a_name_is_free_again_once_removed_but_its_id_is_not() {
    let database = Database::new();
    let store = database.open().await;
    let (shop, first) = (
        add_site(&store, "shop").await,
        add(&store, "jo").await.unwrap(),
    );
    assert_eq!(add(&store, "jo").await, None);
    store
        .set_role(first.id, &[shop], Some(Role::Admin))
        .await
        .unwrap();
    let raised = store.operator("jo").await.unwrap().unwrap();
    assert_eq!(
        [raised.role_at(shop), raised.role_everywhere],
        [Some(Role::Admin), Some(Role::Viewer)]
    );

    store.remove_operator(first.id, 2).await.unwrap();
    assert!(!store.has_operators().await.unwrap());
    let second = add(&store, "jo").await.unwrap();
    assert_ne!(second.id, first.id);
    assert_eq!(second.role_at(shop), Some(Role::Viewer));
}

#[tokio::test]
async fn a_session_expires_and_a_link_is_spent_once() {
    let database = Database::new();
    let store = database.open().await;
    let jo = add(&store, "jo").await.unwrap();
    store.add_session(&jo, session(1, false)).await.unwrap();
    store.add_session(&jo, session(2, true)).await.unwrap();
    store.forget_logins(99).await.unwrap();
    for (number, now_unix_ms, is_session) in [(1, 99, true), (1, 100, false), (2, 99, false)] {
        let found = store.session([number; 32], now_unix_ms).await.unwrap();
        assert_eq!(found.is_some(), is_session);
    }
    for (number, now_unix_ms, works) in [
        (1, 99, false),
        (2, 100, false),
        (2, 99, true),
        (2, 99, false),
    ] {
        let spent = store.spend_link([number; 32], now_unix_ms).await.unwrap();
        assert_eq!(spent.is_some(), works);
    }
}

#[tokio::test]
async fn a_login_that_a_new_password_overtakes_gets_no_session() {
    let database = Database::new();
    let store = database.open().await;
    let as_checked = add(&store, "jo").await.unwrap();
    store.set_password(as_checked.id, "second").await.unwrap();
    store
        .add_session(&as_checked, session(1, false))
        .await
        .unwrap();
    assert_eq!(store.session([1; 32], 0).await.unwrap(), None);
}

#[tokio::test]
async fn guesses_count_from_the_first_until_their_window_ends() {
    let database = Database::new();
    let store = database.open().await;
    let keys = ["a".to_string()];
    let guess = async |now| {
        store
            .count_guess(&keys, now, 100, |earlier| earlier[0] < 2)
            .await
            .unwrap()
    };
    assert_eq!(
        [guess(10).await, guess(90).await, guess(91).await],
        [true, true, false]
    );
    store.refund_guess(&keys).await.unwrap();
    assert_eq!(
        [guess(92).await, guess(109).await, guess(110).await],
        [true, false, true]
    );
}
