use kinesic_detect::{Facts, Model, judge};
use kinesic_lab::gym::Family;
use kinesic_lab::replay::extract;
use kinesic_store::Label;
use kinesic_wire::VisitRecords;
use serde_json::{Value, json};

use super::{HOUR_MS, Past, model, new_bot, person, remember, slowed};
use crate::admin::browser::{Browser, assert_says};
use crate::forgers::Forger;
use crate::support::{Home, failure, wait_for};

const TRAIN: &[&str] = &[
    "train",
    "--database=sqlite://kinesic.db",
    "--site=shop",
    "--json",
];

/// Fraud and people by turns. The last two visits are by the first two accounts again.
fn labels(count: usize, fraud: fn(usize) -> VisitRecords) -> impl Iterator<Item = Past> {
    (0..count).map(move |index| {
        let (visit, label) = match index % 4 {
            0 => (person(index), Label::Legitimate),
            2 => (person(index), Label::FalsePositive),
            _ => (fraud(index), Label::Fraud),
        };
        Past {
            age_ms: (count - index) as u64 * HOUR_MS,
            account: (index % (count - 2)).to_string(),
            visit,
            label: Some(label),
        }
    })
}

fn stopped(model: &Model, visits: &[VisitRecords]) -> usize {
    let stops = |it: &&VisitRecords| judge(it, &Facts::default(), model).decision.stops();
    visits.iter().filter(stops).count()
}

/// The shipped model, and the one that the labels make of it.
fn train(home: &Home) -> (Value, [Model; 2]) {
    let printed = home.run(&[TRAIN, &["--out=site.model"]].concat());
    let file = std::fs::read(home.path().join("site.model")).unwrap();
    let models = [Model::shipped(), Model::from_bytes(&file)];
    (
        serde_json::from_str(&printed).unwrap(),
        models.map(Result::unwrap),
    )
}

#[test]
fn a_new_bot_is_learned_run_in_shadow_promoted_and_rolled_back() {
    let home = Home::new();
    let (site, other) = (home.add_site("shop"), home.add_site("other"));
    remember(&home, labels(160, new_bot));
    let (trained, [shipped, learned]) = train(&home);
    let test = &trained["training"]["backtest"];
    let count = |figure: &Value| figure.as_f64().unwrap();
    assert_eq!((&test["slices"], &test["left_out"]), (&json!(3), &json!(2)));
    assert!(count(&test["current"]["fraud_stopped"]) < 0.2 * count(&test["fraud"]));
    assert!(count(&test["adjusted"]["fraud_stopped"]) > 0.7 * count(&test["fraud"]));
    assert!(
        count(&test["adjusted"]["people_stopped"]) <= count(&test["current"]["people_stopped"])
    );
    assert!(count(&test["adjusted"]["precision_at_recall"][1]["precision"]) > 0.95);

    let old_bots = Family::bots().into_iter();
    let old_bots =
        old_bots.flat_map(|it| (0..4).map(move |index| extract(&it.generate(77, index))));
    let old_bots = Vec::from_iter(old_bots);
    assert!(stopped(&learned, &old_bots) * 100 >= stopped(&shipped, &old_bots) * 97);

    let (server, version) = (home.serve(&[]), learned.version());
    let play = |site, visit| Forger::patient(&home, site, &server, visit).sign_up(site, &server, 1);
    let passes =
        |verdict: &Value| ["allow", "monitor"].contains(&verdict["decision"].as_str().unwrap());
    let judged_by = |version: &str| {
        wait_for(version, || {
            (server.assess(&site, "")["model"] == version).then_some(())
        });
    };
    let compared = || model(&home, &["compare", version])["stopped"].clone();
    model(&home, &["shadow", version]);
    wait_for("the shadow", || {
        server.assess(&site, "");
        (compared()["all"]["visits"] != 0).then_some(())
    });
    let verdict = play(&site, new_bot(500));
    assert!(
        passes(&verdict) && verdict["model"] == shipped.version(),
        "{verdict}"
    );
    (server.report(&site, &verdict, json!({"label": "fraud"}))).ok();
    assert_eq!(
        compared()["fraud"],
        json!({ "visits": 1, "in_force": 0, "shadow": 1, "only_in_force": 0, "only_shadow": 1 })
    );
    let page = Browser::of(&home, &server, "viewer").get("/sites/1/models");
    assert_says(&page, "Shadow comparison");

    assert_eq!(model(&home, &["promote"])["shadow"], Value::Null);
    judged_by(version);
    assert!(!passes(&play(&site, new_bot(501))));
    assert!(passes(&play(&site, person(501))));
    assert_eq!(server.assess(&other, "")["model"], shipped.version());
    assert_eq!(home.serve(&[]).assess(&site, "")["model"], version);

    model(&home, &["rollback"]);
    judged_by(shipped.version());
    let refusal = failure(&mut home.command(&["model", "rollback", "--site=shop"]));
    assert!(refusal.contains("nothing to roll back"), "{refusal}");
    let entries = home.run(&["audit", "entries"]);
    for kind in ["added", "shadowed", "promoted", "rolled_back"] {
        assert_eq!(entries.matches(&format!("\"model_{kind}\"")).count(), 1);
    }
    home.run(&["audit", "verify"]);
}

#[test]
fn a_bot_that_overlaps_slow_people_is_learned_only_as_far_as_they_stay_safe() {
    let (home, bot) = (Home::new(), |index| slowed(index, 1.5));
    home.add_site("shop");
    remember(&home, labels(160, bot));
    let (trained, [_, learned]) = train(&home);
    assert_eq!(
        trained["training"]["backtest"]["adjusted"]["people_stopped"],
        0
    );
    assert_eq!(
        stopped(&learned, &Vec::from_iter((1000..1100).map(person))),
        0
    );
    assert!(stopped(&learned, &Vec::from_iter((1000..1040).map(bot))) > 20);
}

#[test]
fn fraud_by_people_teaches_nothing_against_people() {
    let home = Home::new();
    home.add_site("shop");
    remember(&home, labels(120, person));
    let output = home
        .command(&[TRAIN, &["--out=site.model"]].concat())
        .output()
        .unwrap();
    let Ok(file) = std::fs::read(home.path().join("site.model")) else {
        return assert!(String::from_utf8_lossy(&output.stderr).contains("no reason to change"));
    };
    let people = Vec::from_iter((500..600).map(person));
    let (shipped, learned) = (Model::shipped().unwrap(), Model::from_bytes(&file).unwrap());
    assert!(stopped(&learned, &people) <= stopped(&shipped, &people));
}

#[test]
fn labels_of_one_class_and_unknown_versions_are_refused() {
    let home = Home::new();
    home.add_site("shop");
    remember(
        &home,
        labels(50, new_bot).filter(|it| it.label == Some(Label::Fraud)),
    );
    let refusal = failure(&mut home.command(TRAIN));
    assert!(refusal.contains("25 of fraud and 0 of people"), "{refusal}");
    let refusal = failure(&mut home.command(&["model", "promote", "abc"]));
    assert!(refusal.contains("no model \"abc\""), "{refusal}");
    assert_eq!(model(&home, &["list"])["models"], json!([]));
}

#[test]
fn a_database_in_the_environment_does_not_change_training_on_traces() {
    let home = Home::new().with("KINESIC_DATABASE", "not a URL");
    let refusal = failure(&mut home.command(&["train", "--corpus=."]));
    assert_eq!(
        refusal,
        failure(&mut Home::new().command(&["train", "--corpus=."]))
    );
    let refusal = failure(&mut home.command(&[TRAIN, &["--corpus=."]].concat()));
    assert!(refusal.contains("not both"), "{refusal}");
}
