use kinesic_detect::Decision::{Allow, Block};
use kinesic_store::{Assessment, Label, Outcome, Personal, Search, Store, retention};
use kinesic_wire::SiteId;

use crate::assessments::assessment;
use crate::support::{Database, add_site};

const HOUR_MS: u64 = 3_600_000;
const BLOCKED: &str = r#"{"decision":"block","risk":90,"reasons":[{"code":"a_b"},{"code":"c"}]}"#;
const ALLOWED: &str = r#"{"decision":"allow","risk":3,"reasons":[{"code":"c"}]}"#;

/// Their ids are their numbers.
async fn fill(store: &Store) -> SiteId {
    let site = add_site(store, "shop").await;
    let rows = [
        (1, BLOCKED),
        (HOUR_MS, BLOCKED),
        (HOUR_MS, ALLOWED),
        (HOUR_MS, BLOCKED),
    ];
    for (number, (time_unix_ms, reply)) in rows.into_iter().enumerate() {
        let row = Assessment {
            time_unix_ms,
            reply: reply.into(),
            account: Some((number % 2).to_string()),
            ..assessment(site, &number.to_string())
        };
        let _ = store.record(row, None).await.unwrap();
    }
    site
}

#[tokio::test]
async fn tallies_follow_verdicts_and_labels_and_expire_with_them() {
    let database = Database::new();
    let store = database.open().await;
    let site = fill(&store).await;
    for label in [Label::Fraud, Label::FalsePositive] {
        let outcome = Outcome {
            step_up: None,
            label: Some(label),
            time_unix_ms: 9 * HOUR_MS,
        };
        store.report_outcome(site, "0", outcome).await.unwrap();
    }
    let all = store.tallies(site, 0).await.unwrap();
    assert_eq!(all.decisions, [(Allow, 1), (Block, 3)].into());
    assert_eq!(all.reasons, [("a_b".into(), 3), ("c".into(), 4)].into());
    assert_eq!(all.labels, [(Block, Label::FalsePositive, 1)]);
    assert_eq!(store.tallies(site, HOUR_MS).await.unwrap().labels, []);
    assert!(store.review_waits_ms(site, 0, 9).await.unwrap().is_empty());

    store
        .expire(&retention::ASSESSMENTS, HOUR_MS + 1)
        .await
        .unwrap();
    let hours = store.hourly_decisions(site, 0).await.unwrap();
    assert_eq!(hours, [(HOUR_MS, [(Allow, 1), (Block, 2)].into())].into());
}

#[tokio::test]
async fn a_search_pages_through_rows_of_one_time() {
    let database = Database::new();
    let store = database.open().await;
    let site = fill(&store).await;
    let any = Search::default;
    for (mut search, expected) in [
        (any(), "3210"),
        (
            Search {
                reason: Some("a_b".into()),
                ..any()
            },
            "310",
        ),
        (
            Search {
                reason: Some("a".into()),
                ..any()
            },
            "",
        ),
        (
            Search {
                decision: Some(Block),
                since_unix_ms: HOUR_MS,
                ..any()
            },
            "31",
        ),
        (
            Search {
                whose: Some((Personal::Account, "0".into())),
                least_risk: Some(90),
                ..any()
            },
            "0",
        ),
        (
            Search {
                id: Some("2".into()),
                ..any()
            },
            "2",
        ),
    ] {
        let mut ids = String::new();
        loop {
            let found = store.search(site, &search, 1).await.unwrap();
            ids.extend(found.rows.into_iter().map(|it| it.assessment.id));
            search.after = found.next;
            if search.after.is_none() {
                break;
            }
        }
        assert_eq!(ids, expected, "{search:?}");
    }
}
