use kinesic_wire::{SiteId, VisitRecords};
use serde_json::json;

use super::{HOUR_MS, Past, model, new_bot, person, remember};
use crate::admin::browser::{Browser, assert_says};
use crate::alerts::receivers::Receiver;
use crate::alerts::{ALLOW, add};
use crate::support::{Home, wait_for};

/// People two days ago, and these today.
fn site_with(recent: fn(usize) -> VisitRecords) -> Home {
    let home = Home::new();
    home.add_site("shop");
    let past = |index: usize| Past {
        age_ms: if index < 120 { 48 * HOUR_MS } else { HOUR_MS },
        account: index.to_string(),
        visit: if index < 120 {
            person(index)
        } else {
            recent(index)
        },
        label: None,
    };
    remember(&home, (0..240).map(past));
    home
}

#[test]
fn a_shifted_population_raises_the_alert() {
    let (home, receiver) = (site_with(new_bot), Receiver::accepting());
    add(&home, &[&receiver.url()]);
    let server = home.serve(&[ALLOW, "--drift-threshold=0.3"]);
    let alerts = receiver.wait(1)[0].json().to_string();
    let printed = model(&home, &["drift"]);
    let most = printed["drifted"][0].to_string();
    for part in ["model.drift", &most, "\"threshold\":0.3"] {
        assert!(alerts.contains(part), "{part} in {alerts}");
    }
    assert!(
        printed["drifted"]
            .as_array()
            .unwrap()
            .contains(&json!("typing.hold_mean"))
    );
    assert_eq!(
        model(&home, &["drift", "--drift-threshold=100"])["drifted"],
        json!([])
    );
    let mut viewer = Browser::of(&home, &server, "viewer");
    wait_for("the page", || {
        viewer
            .get("/sites/1/models")
            .text()
            .contains("features drifted")
            .then_some(())
    });
}

#[test]
fn an_unchanged_population_raises_none_even_at_the_lowest_threshold() {
    let (home, receiver) = (site_with(person), Receiver::accepting());
    add(&home, &[&receiver.url()]);
    let server = home.serve(&[ALLOW, "--drift-threshold=0.01"]);
    wait_for("the measurement", || {
        home.with_store(async |store| store.drift(SiteId(1)).await.unwrap())
    });
    let printed = model(&home, &["drift", "--drift-threshold=0.01"]);
    assert!(printed["drift"]["features"].as_array().unwrap().len() > 50);
    assert_eq!(printed["drifted"], json!([]));
    let page = Browser::of(&home, &server, "viewer").get("/sites/1/models");
    assert_says(&page, "120 visits of the last 24 hours");
    assert!(!page.text().contains("Drifted") && receiver.got().is_empty());
}
