use std::time::{SystemTime, UNIX_EPOCH};

use kinesic_store::{BlockCount, Sighting};
use serde_json::json;

use super::receivers::Receiver;
use super::{ALLOW, add, submit};
use crate::support::{Home, start};

const DAY_MS: u64 = 86_400_000;

fn days_ago(days: u64) -> u64 {
    SystemTime::now()
        .duration_since(UNIX_EPOCH)
        .unwrap()
        .as_millis() as u64
        - days * DAY_MS
}

#[test]
fn a_threshold_passes_stricter_decisions_and_tags_even_in_shadow_mode() {
    let (home, receiver) = (Home::new(), Receiver::accepting());
    let site = home.add_site("shop");
    home.apply(
        r#"shadow = true
        rules = [{ name = "a", when = 'account == "bot"', decision = "block" },
                { name = "b", when = 'account == "tagged"', tag = "review" }]"#,
    );
    add(&home, &[&receiver.url(), "--threshold=block"]);
    let server = home.serve(&[ALLOW, "--webhook-window=0"]);
    for (account, due) in [("challenged", 0), ("bot", 1), ("tagged", 2)] {
        submit(&server, &site, account);
        receiver.wait(due);
    }
    let alerts = receiver.alerts();
    assert_eq!(alerts[0]["decision"], "allow");
    assert_eq!(
        alerts[0]["shadow"],
        json!({ "decision": "block", "tags": [] })
    );
    assert_eq!(alerts[1]["shadow"]["tags"], json!(["review"]));
}

#[test]
fn blocks_far_above_the_usual_rate_raise_an_alert() {
    let (home, receiver) = (Home::new(), Receiver::accepting());
    let site = home.add_site("shop");
    home.apply("tiers.block = 52");
    add(&home, &[&receiver.url(), "--kind=site.block_rate_spike"]);
    home.with_store(async |store| {
        let (assessed, blocked) = (1000, 20);
        let counts = [(
            store.sites().await.unwrap()[0].id,
            BlockCount { assessed, blocked },
        )];
        store
            .add_block_counts(&counts, days_ago(1), 0)
            .await
            .unwrap();
    });
    let server = home.serve(&[ALLOW]);
    for _ in 0..20 {
        assert_eq!(server.assess_with(&site, json!({}))["decision"], "block");
    }
    let spike = &receiver.wait(1)[0].alerts()[0];
    assert_eq!(
        (&spike["blocked"], &spike["usual_rate"]),
        (&json!(20), &json!(0.02))
    );
}

#[test]
fn a_surge_of_signups_raises_an_alert_as_it_begins() {
    let ((home, site, server), receiver) = (start(&[]), Receiver::accepting());
    submit(&server, &site, "first");
    drop(server);
    home.with_store(async |store| {
        let first = std::sync::OnceLock::new();
        (store.each_sighting(|it| drop(first.set(it.clone()))).await).unwrap();
        for number in 0..60 {
            let earlier = Sighting {
                time_unix_ms: days_ago(3),
                token: number,
                identities: vec![number],
                ..first.get().unwrap().clone()
            };
            store.add_sighting(&earlier).await.unwrap();
        }
    });
    add(&home, &[&receiver.url(), "--kind=site.signup_surge"]);
    let server = home.serve(&[ALLOW]);
    for account in 0..45 {
        submit(&server, &site, &account.to_string());
    }
    let alerts = receiver.wait(1)[0].alerts();
    assert_eq!((alerts.len(), &alerts[0]["last_hour"]), (1, &json!(41)));
}
