//! The review queue's pages, on a site with a million assessments of which a quarter are cases.

#![cfg(test)]

#[allow(dead_code, reason = "shared with the tests")]
#[path = "../tests/scorer/admin/browser.rs"]
mod browser;
#[allow(dead_code, unused_imports, reason = "shared with the tests")]
#[path = "../tests/scorer/support/mod.rs"]
mod support;

use std::time::{Duration, Instant};

use kinesic_store::{Assessment, CaseKind, Effects, Store};
use kinesic_wire::SiteId;
use serde_json::json;

use browser::Browser;
use support::{Page, Reply};

const TARGET: Duration = Duration::from_millis(300);
const SPAN_MS: u64 = 6 * 86_400_000;

fn main() {
    let size = std::env::var("KINESIC_BENCH_SIZE").map_or(1_000_000, |it| it.parse().unwrap());
    let (home, site, server) = support::start(&[]);
    let request = json!({ "token": Page::open(&server, &site).token(), "email": "jo@example.com" });
    let verdict = server.assess_with(&site, request);
    let middle = home.with_store(async |store| {
        let first = store.assessment(SiteId(1), verdict["id"].as_str().unwrap());
        fill(store, &first.await.unwrap().unwrap(), size).await
    });
    let mut admin = Browser::of(&home, &server, "admin");
    let (time, id) = (middle.time_unix_ms, &middle.id);
    let pages = [
        "/reviews".into(),
        "/reviews?view=closed".into(),
        format!("/reviews?kind=challenged&time={time}&id={id}"),
        format!("/reviews/{id}"),
        "/policy".into(),
        "/settings".into(),
    ];
    println!("{size} assessments; the slowest of 10 calls");
    let times = pages.map(|path| slowest(&path, || admin.get(&format!("/sites/1{path}"))));
    let draft = [("text", "format = 1\nweights.email = 2")];
    slowest("a policy's trial (no target)", || {
        admin.post("/sites/1/policy", &draft)
    });
    assert!(
        times.iter().all(|it| *it < TARGET),
        "a page misses {TARGET:?}"
    );
}

/// Copies of a real assessment, spread over six days. Returns a case from the middle.
async fn fill(store: &Store, real: &Assessment, size: u64) -> Assessment {
    let copy = |number: u64| {
        let time_unix_ms = real.time_unix_ms - SPAN_MS + SPAN_MS * number / size;
        let id = format!("{time_unix_ms:012x}{number:020x}");
        Assessment {
            id,
            time_unix_ms,
            email: Some(format!("{number}@example.com")),
            ..real.clone()
        }
    };
    for start in (0..size).step_by(1024) {
        let writes = (start..size.min(start + 1024)).map(|number| {
            let review = (number % 4 == 0).then_some(CaseKind::Challenged);
            store.record_with(
                copy(number),
                None,
                Effects {
                    review,
                    ..Effects::default()
                },
            )
        });
        futures_util::future::try_join_all(writes).await.unwrap();
    }
    let now_unix_ms = real.time_unix_ms;
    store
        .lapse_challenges(now_unix_ms - SPAN_MS * 3 / 4, now_unix_ms)
        .await
        .unwrap();
    copy(size / 8 * 4)
}

fn slowest(what: &str, mut call: impl FnMut() -> Reply) -> Duration {
    let time = |_| {
        let started = Instant::now();
        assert_eq!(call().status, 200);
        started.elapsed()
    };
    let slowest = (0..10).map(time).max().unwrap();
    println!("{slowest:>9.1?}  {what:.40}");
    slowest
}
