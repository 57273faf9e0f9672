use kinesic_detect::account::Settings;
use kinesic_store::{
    Assessment, CaseKind, CaseStatus, Effects, Label, Outcome, Personal, Recorded, Review, StepUp,
    Store,
};
use kinesic_wire::SiteId;

use crate::assessments::assessment;
use crate::support::{Database, add_site};

async fn open(store: &Store, site: SiteId, time_unix_ms: u64, kind: CaseKind) -> Assessment {
    let stored = Assessment {
        time_unix_ms,
        ..assessment(site, &format!("{time_unix_ms:012x}00"))
    };
    let effects = Effects {
        review: Some(kind),
        ..Effects::default()
    };
    let recorded = store.record_with(stored.clone(), None, effects).await;
    assert_eq!(recorded.unwrap(), Recorded::Stored);
    stored
}

async fn status(store: &Store, of: &Assessment) -> Option<CaseStatus> {
    let case = store.review_case(of.site, &of.id).await.unwrap().unwrap();
    case.closing.map(|it| it.status)
}

fn review(operator: u64, label: Label, settings: &Settings) -> Review<'_> {
    Review {
        operator,
        label,
        note: Some("why"),
        account: None,
        tags: Vec::new(),
        settings,
        time_unix_ms: 50,
    }
}

#[tokio::test]
async fn of_two_reviewers_only_one_decides_and_an_appeal_opens_the_case_once() {
    let database = Database::new();
    let (store, replica, settings) = (
        database.open().await,
        database.open().await,
        Settings::default(),
    );
    let site = add_site(&store, "shop").await;
    let stored = open(&store, site, 1, CaseKind::Held).await;
    let case = store.review_case(site, &stored.id).await.unwrap().unwrap();
    let (first, second) = tokio::join!(
        store.decide_case(&case, review(1, Label::Fraud, &settings)),
        replica.decide_case(&case, review(2, Label::Legitimate, &settings)),
    );
    let rejected = first.unwrap();
    assert_ne!(rejected, second.unwrap());
    let label = store.outcome(site, &case.id).await.unwrap().unwrap().label;
    assert_eq!(label == Some(Label::Fraud), rejected);
    assert_eq!(store.closed_cases(site, None, 9).await.unwrap().len(), 1);

    for message in ["please", "again"] {
        store
            .file_appeal(&stored, Some(message.into()), 60)
            .await
            .unwrap();
    }
    assert!(
        !store
            .decide_case(&case, review(1, Label::Fraud, &settings))
            .await
            .unwrap()
    );
    assert_eq!(status(&store, &stored).await, None);
    let notes = store.notes(site, &case.id).await.unwrap();
    assert_eq!(
        Vec::from_iter(notes.iter().map(|it| &it.text)),
        ["why", "please"]
    );

    store
        .erase_assessments(site, (Personal::Email, "zoë@example.com"))
        .await
        .unwrap();
    assert_eq!(store.review_case(site, &case.id).await.unwrap(), None);
    assert_eq!(store.notes(site, &case.id).await.unwrap(), []);
}

#[tokio::test]
async fn a_later_step_up_replaces_an_earlier_one_but_no_review_or_appeal() {
    let database = Database::new();
    let (store, settings) = (database.open().await, Settings::default());
    let site = add_site(&store, "shop").await;
    let report = async |of: &Assessment, step_up| {
        let outcome = Outcome {
            step_up: Some(step_up),
            label: None,
            time_unix_ms: 9,
        };
        store.report_outcome(site, &of.id, outcome).await.unwrap();
        status(&store, of).await
    };
    let held = open(&store, site, 7, CaseKind::Held).await;
    assert_eq!(report(&held, StepUp::Passed).await, None);
    let retried = open(&store, site, 1, CaseKind::Challenged).await;
    assert_eq!(
        report(&retried, StepUp::Failed).await,
        Some(CaseStatus::Rejected)
    );
    assert_eq!(
        report(&retried, StepUp::Passed).await,
        Some(CaseStatus::Approved)
    );

    let reviewed = open(&store, site, 2, CaseKind::Challenged).await;
    let case = store
        .review_case(site, &reviewed.id)
        .await
        .unwrap()
        .unwrap();
    store
        .decide_case(&case, review(1, Label::Fraud, &settings))
        .await
        .unwrap();
    assert_eq!(
        report(&reviewed, StepUp::Passed).await,
        Some(CaseStatus::Rejected)
    );
    store.file_appeal(&reviewed, None, 60).await.unwrap();
    assert_eq!(report(&reviewed, StepUp::Failed).await, None);
}

#[tokio::test]
async fn only_old_challenges_lapse() {
    let database = Database::new();
    let store = database.open().await;
    let site = add_site(&store, "shop").await;
    let old = open(&store, site, 1, CaseKind::Challenged).await;
    let held = open(&store, site, 2, CaseKind::Held).await;
    let new = open(&store, site, 10, CaseKind::Challenged).await;
    assert_eq!(
        store
            .count_open_cases(site, CaseKind::Challenged, 1)
            .await
            .unwrap(),
        1
    );
    store.lapse_challenges(10, 20).await.unwrap();
    assert_eq!(status(&store, &old).await, Some(CaseStatus::Lapsed));
    assert_eq!(status(&store, &held).await, None);
    let left = store
        .open_cases(site, CaseKind::Challenged, None, 9)
        .await
        .unwrap();
    assert_eq!(Vec::from_iter(left.iter().map(|it| &it.id)), [&new.id]);
}

#[tokio::test]
async fn a_sample_is_bounded_and_reaches_both_ends_of_its_time() {
    let database = Database::new();
    let store = database.open().await;
    let site = add_site(&store, "shop").await;
    let mut ids = Vec::new();
    for time in 0..130 {
        ids.push(open(&store, site, time * 1000, CaseKind::Held).await.id);
    }
    assert_eq!(
        store.sample_assessments(site, 20_000, 110).await.unwrap(),
        (ids[20..].to_vec(), false)
    );
    let (sample, is_sample) = store.sample_assessments(site, 0, 100).await.unwrap();
    assert!(is_sample && sample.len() == 100 && sample.is_sorted());
    assert!(sample[0] == ids[0] && sample[99] >= ids[128]);
}
