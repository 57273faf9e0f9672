use std::collections::BTreeSet;

use kinesic_store::retention::SCHEDULES;

use crate::support::Database;

const MANUAL: &str = include_str!("../../../../docs/privacy.md");

fn quoted(cell: &str) -> impl Iterator<Item = String> {
    cell.split('`').skip(1).step_by(2).map(String::from)
}

#[tokio::test]
async fn the_manual_lists_every_stored_column_with_its_lifetime_and_no_other() {
    let (_, list) = MANUAL.split_once("### Every stored field").unwrap();
    let (mut listed, mut table) = (BTreeSet::new(), String::new());
    for line in list.lines() {
        if let ["", name, columns, _, lifetime, ""] = Vec::from_iter(line.split('|'))[..] {
            assert!(!lifetime.trim().is_empty(), "no lifetime in {line}");
            table = quoted(name).next().unwrap_or(table);
            listed.extend(quoted(columns).map(|column| (table.clone(), column)));
        }
    }
    let database = Database::new();
    let stored = BTreeSet::from_iter(database.open().await.columns().await.unwrap());
    let wrong = Vec::from_iter(stored.symmetric_difference(&listed));
    assert!(
        wrong.is_empty(),
        "docs/privacy.md and the schema differ in {wrong:?}"
    );
}

#[test]
fn the_manual_gives_every_schedule_with_its_default() {
    for schedule in SCHEDULES {
        let row = format!("| `--{}` | {} |", schedule.setting, schedule.default_days);
        assert!(MANUAL.contains(&row), "docs/privacy.md has no {row}");
    }
}
