use std::sync::Arc;

use kinesic_detect::Decision;
use kinesic_store::{
    Alert, AlertCause, AlertKind, Attempt, BlockCount, DeliveryStatus, Destination, Ending,
    MAX_DESTINATIONS, NewDestination, Parcel, Store, Target, Windows, retention,
};
use kinesic_wire::SiteId;

use crate::support::{Database, add_site};

const T: u64 = 1_700_000_000_000;
const LEASE_MS: u64 = 20_000;
const WINDOWS: Windows = Windows {
    webhook_ms: 10_000,
    mail_ms: 900_000,
};

struct Outbox {
    store: Arc<Store>,
    to: Destination,
    database: Database,
}

fn webhook() -> Target {
    Target::Webhook {
        url: "https://hooks.example/in".into(),
        secret: vec![7; 32],
    }
}

fn new(site: SiteId, target: Target) -> NewDestination {
    NewDestination {
        site,
        target,
        kinds: AlertKind::choices().collect(),
        threshold: Decision::Monitor,
        created_unix_ms: T,
    }
}

fn takeover(account: &str) -> AlertCause {
    AlertCause::Takeover {
        account: account.into(),
        assessment: None,
        takeover: Some(0.9),
        reasons: Vec::new(),
        tags: Vec::new(),
    }
}

fn ending(ending: Ending, time_unix_ms: u64) -> Attempt {
    Attempt {
        time_unix_ms,
        ending,
        result: "HTTP".into(),
        pause_until_unix_ms: 0,
    }
}

impl Outbox {
    async fn new(target: Target) -> Self {
        let database = Database::new();
        let store = database.open().await;
        let new = new(add_site(&store, "shop").await, target);
        let to = store.add_destination(new, None).await.unwrap().unwrap();
        Self {
            store,
            to,
            database,
        }
    }

    async fn raise(&self, count: usize, cause: AlertCause, time_unix_ms: u64) {
        let site = self.to.site;
        let alert = Alert {
            site,
            time_unix_ms,
            cause,
        };
        for _ in 0..count {
            self.store.raise_alert(&alert).await.unwrap();
        }
    }

    async fn claim(&self, now: u64) -> Option<Parcel> {
        self.store.pack_alerts(now, WINDOWS).await.unwrap();
        let due = self.store.destinations_due(now).await.unwrap();
        let parcel = self
            .store
            .claim_delivery(&self.to.id, now, LEASE_MS)
            .await
            .unwrap();
        assert!(parcel.is_none() || due == [self.to.id.clone()]);
        parcel
    }

    /// Delivers all that is due, and gives the messages' sizes.
    async fn sizes(&self, now: u64) -> Vec<u64> {
        let mut sizes = Vec::new();
        while let Some(Parcel { delivery, alerts }) = self.claim(now).await {
            assert_eq!(alerts.len() as u64, delivery.alerts.min(Parcel::MAX_ALERTS));
            let done = ending(Ending::Delivered, now);
            self.store.end_attempt(&delivery, &done).await.unwrap();
            sizes.push(delivery.alerts);
        }
        sizes.sort_unstable();
        sizes
    }
}

#[tokio::test]
async fn the_first_goes_at_once_and_its_repeats_together_after_the_window() {
    let outbox = Outbox::new(webhook()).await;
    outbox.raise(1, takeover("a"), T).await;
    assert_eq!(outbox.sizes(T).await, [1]);
    outbox.raise(57, takeover("a"), T + 1).await;
    assert!(outbox.sizes(T + 9_999).await.is_empty());
    assert_eq!(outbox.store.outbox_depth().await.unwrap().alerts, 57);
    assert_eq!(outbox.sizes(T + 10_000).await, [7, 50]);
    assert_eq!(outbox.store.outbox_depth().await.unwrap().alerts, 0);
}

#[tokio::test]
async fn any_number_of_repeats_make_one_mail() {
    let address = "fraud@shop.example".into();
    let outbox = Outbox::new(Target::Mail { address }).await;
    outbox.raise(1, takeover("a"), T).await;
    assert_eq!(outbox.sizes(T).await, [1]);
    outbox.raise(501, takeover("a"), T + 1).await;
    assert!(outbox.sizes(T + WINDOWS.webhook_ms).await.is_empty());
    assert_eq!(outbox.sizes(T + WINDOWS.mail_ms).await, [501]);
}

#[tokio::test]
async fn review_decisions_are_neither_merged_nor_held() {
    let outbox = Outbox::new(webhook()).await;
    let decided = AlertCause::ReviewDecided {
        assessment: Some("1".into()),
        account: None,
        approved: true,
        appealed: false,
        tags: Vec::new(),
    };
    for now in [T, T + 1] {
        outbox.raise(12, decided.clone(), now).await;
        assert_eq!(outbox.sizes(now).await, [1; 12]);
    }
}

#[tokio::test]
async fn a_surge_that_goes_on_is_told_once_an_hour_for_each_action() {
    let outbox = Outbox::new(webhook()).await;
    for (action, minute, told) in [("a", 0, 1), ("a", 59, 0), ("b", 59, 1), ("a", 60, 1)] {
        let surge = AlertCause::SignupSurge {
            action: Some(action.into()),
            last_hour: 99,
            usual_hour: 1.0,
        };
        let now = T + minute * 60_000;
        outbox.raise(3, surge, now).await;
        assert_eq!(outbox.sizes(now).await.iter().sum::<u64>(), told);
    }
}

#[tokio::test]
async fn one_replica_holds_a_delivery_until_its_lease_ends() {
    let outbox = Outbox::new(webhook()).await;
    let (one, other, id) = (&outbox.store, outbox.database.open().await, &outbox.to.id);
    outbox.raise(3, takeover("a"), T).await;
    tokio::try_join!(one.pack_alerts(T, WINDOWS), other.pack_alerts(T, WINDOWS)).unwrap();
    let claims = (
        one.claim_delivery(id, T, LEASE_MS),
        other.claim_delivery(id, T, LEASE_MS),
    );
    let (first, second) = tokio::try_join!(claims.0, claims.1).unwrap();
    let stale = first.xor(second).unwrap();
    assert_eq!(outbox.claim(T + LEASE_MS - 1).await, None);
    let fresh = outbox.claim(T + LEASE_MS).await.unwrap();
    assert_eq!((&fresh.alerts, fresh.delivery.attempts), (&stale.alerts, 2));

    let [done, late] = [Ending::Delivered, Ending::Gone].map(|it| ending(it, T));
    one.end_attempt(&fresh.delivery, &done).await.unwrap();
    one.end_attempt(&stale.delivery, &late).await.unwrap();
    let listed = one.deliveries(outbox.to.site, None, None, 9).await.unwrap();
    assert_eq!(
        Vec::from_iter(listed.iter().map(|it| it.status)),
        [DeliveryStatus::Delivered]
    );
}

#[tokio::test]
async fn a_failure_pauses_its_destination_and_only_its_site_can_redeliver() {
    let outbox = Outbox::new(webhook()).await;
    let (store, site) = (&outbox.store, outbox.to.site);
    outbox.raise(51, takeover("a"), T).await;
    let failed = outbox.claim(T).await.unwrap().delivery;
    let mut attempt = ending(Ending::GivenUp, T);
    attempt.pause_until_unix_ms = T + 5000;
    store.end_attempt(&failed, &attempt).await.unwrap();
    assert_eq!(outbox.claim(T + 4999).await, None);
    assert_eq!(outbox.sizes(T + 5000).await, [51 - failed.alerts]);

    let (other, now) = (add_site(store, "other").await, T + 6000);
    assert!(!store.redeliver(other, &failed.id, now).await.unwrap());
    assert_eq!(store.redeliver_failed(other, now).await.unwrap(), 0);
    assert_eq!(store.redeliver_failed(site, now).await.unwrap(), 1);
    assert_eq!(outbox.sizes(now).await, [failed.alerts]);
}

#[tokio::test]
async fn retrying_all_failures_wakes_a_destination_that_was_gone_or_paused() {
    let outbox = Outbox::new(webhook()).await;
    outbox.raise(1, takeover("a"), T).await;
    let failed = outbox.claim(T).await.unwrap().delivery;
    let mut attempt = ending(Ending::Gone, T);
    attempt.pause_until_unix_ms = T + 5000;
    outbox.store.end_attempt(&failed, &attempt).await.unwrap();
    (outbox.store.redeliver_failed(outbox.to.site, T + 1))
        .await
        .unwrap();
    assert_eq!(outbox.claim(T + 1).await.unwrap().delivery.id, failed.id);
}

#[tokio::test]
async fn old_alerts_and_those_of_a_removed_destination_are_deleted() {
    let outbox = Outbox::new(webhook()).await;
    let (store, site) = (&outbox.store, outbox.to.site);
    let listed = async || store.deliveries(site, None, None, 9).await.unwrap().len();
    for now in [T, T + 60_000] {
        outbox.raise(1, takeover("a"), now).await;
        store.pack_alerts(now, WINDOWS).await.unwrap();
    }
    store.expire(&retention::ALERTS, T + 1).await.unwrap();
    assert_eq!(listed().await, 1);
    assert!(
        store
            .remove_destination(site, &outbox.to.id, None)
            .await
            .unwrap()
    );
    assert_eq!(listed().await, 0);
}

#[tokio::test]
async fn a_site_has_a_bounded_number_of_destinations() {
    let Outbox {
        store,
        to,
        database: _kept,
    } = Outbox::new(webhook()).await;
    for count in 1..=MAX_DESTINATIONS {
        let added = store.add_destination(new(to.site, webhook()), None).await;
        assert_eq!(added.unwrap().is_some(), count < MAX_DESTINATIONS);
    }
    assert!(store.destinations(to.site).await.unwrap().contains(&to));
    store.remove_site(to.site).await.unwrap();
    assert!(store.destination(&to.id).await.unwrap().is_none());
}

#[tokio::test]
async fn block_counts_add_up_and_last_a_week() {
    let Outbox {
        store,
        to,
        database: _kept,
    } = Outbox::new(webhook()).await;
    let count = |assessed, blocked| BlockCount { assessed, blocked };
    for time in [T - 8 * 86_400_000, T - 3_600_000, T, T] {
        store
            .add_block_counts(&[(to.site, count(10, 1))], time, time)
            .await
            .unwrap();
    }
    let counts = store.block_counts(to.site, T - 600_000).await.unwrap();
    assert_eq!(counts, (count(10, 1), count(20, 2)));
}
