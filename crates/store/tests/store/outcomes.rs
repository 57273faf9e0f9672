use std::cell::Cell;

use kinesic_detect::account::Settings;
use kinesic_engine::record::Header;
use kinesic_engine::{AssessmentRecord, Effects, Hasher, SpentProof};
use kinesic_store::{Label, Labelling, Outcome, Recorded, Store};
use kinesic_wire::SiteId;

use crate::support::{Database, add_site};

fn allowed(site: SiteId, id: &str) -> AssessmentRecord {
    let reply = r#"{"decision": "allow", "token": {"valid": true}}"#;
    AssessmentRecord {
        header: Header {
            site,
            id: id.into(),
            ip: Some("8.8.8.8".into()),
            ..Header::default()
        },
        ..AssessmentRecord::from_reply(reply).unwrap()
    }
}

async fn sightings(store: &Store) -> usize {
    let count = Cell::new(0);
    (store.each_sighting(|_| count.set(count.get() + 1)).await).unwrap();
    count.get()
}

#[tokio::test]
async fn a_fraud_label_is_stored_with_its_abuse_history_or_not_at_all() {
    let database = Database::new();
    let store = database.open().await;
    let site = add_site(&store, "shop").await;
    let record = &allowed(site, "a1");
    let recorded = store.commit(record, None, Effects::default()).await;
    assert_eq!(recorded.unwrap(), Recorded::Stored);
    let labelling = Labelling {
        record,
        settings: &Settings::default(),
        hasher: &Hasher::new(&[1; 32]).unwrap().of_site(site),
    };
    let fraud = Outcome::labelled(Label::Fraud, 5);

    (database.execute("ALTER TABLE sightings RENAME TO away")).await;
    assert!(store.report(labelling, fraud).await.is_err());
    assert_eq!(store.outcome(site, "a1").await.unwrap(), None);

    (database.execute("ALTER TABLE away RENAME TO sightings")).await;
    let reported = store.report(labelling, fraud).await.unwrap().unwrap();
    assert_eq!(store.outcome(site, "a1").await.unwrap(), Some(fraud));
    assert_eq!((reported.sightings.len(), sightings(&store).await), (1, 1));
    assert_eq!(database.assert_whole().await, 1);
}

#[tokio::test]
async fn a_proof_is_spent_only_by_a_verdict_that_is_stored_and_only_by_one() {
    let database = Database::new();
    let store = database.open().await;
    let site = add_site(&store, "shop").await;
    let commit = async |site, id| {
        let proof = Some(SpentProof {
            puzzle: [7; 16],
            expires_unix_ms: 9,
        });
        let effects = Effects {
            proof,
            ..Effects::default()
        };
        (store.commit(&allowed(site, id), None, effects).await).unwrap()
    };
    assert_eq!(commit(SiteId(99), "a0").await, Recorded::NoSite);
    assert!(!store.is_proof_spent(&[7; 16]).await.unwrap());
    let at_once = tokio::join!(commit(site, "a1"), commit(site, "a2"));
    assert_eq!(at_once, (Recorded::Stored, Recorded::Overtaken));
    assert_eq!(commit(site, "a3").await, Recorded::Overtaken);
    assert!(store.is_proof_spent(&[7; 16]).await.unwrap());
}
