//! Every page of the dashboard, on a site with a million assessments over 90 days. A quarter are
//! review cases, and a third open an account.

#![cfg(test)]

#[allow(dead_code, reason = "shared with the tests")]
#[path = "../tests/scorer/admin/browser.rs"]
mod browser;
#[allow(dead_code, reason = "shared with other benchmarks")]
#[path = "support/fill.rs"]
mod fill;
#[allow(dead_code, unused_imports, reason = "shared with the tests")]
#[path = "../tests/scorer/support/mod.rs"]
mod support;

use std::sync::Arc;
use std::time::{Duration, Instant};

use futures_util::stream::{self, StreamExt, TryStreamExt};
use kinesic::admin::{Access, ROUTES};
use kinesic_detect::account::{Assessed, Settings};
use kinesic_detect::{Decision, Verdict};
use kinesic_store::{AccountEffect, Assessment, CaseKind, Effects, Store, Tallied};
use kinesic_wire::SiteId;

use browser::Browser;
use fill::Filler;
use support::Reply;

const TARGET: Duration = Duration::from_millis(300);
const DAYS: u64 = 90;
const SITE: SiteId = SiteId(1);
/// Several commits' worth, so that rows are built and sealed while the database writes others.
const AT_ONCE: usize = 1024;

fn main() {
    let (size, started) = (fill::rows(), Instant::now());
    let filler = Filler::new(size, DAYS);
    let (home, _, server) = support::start(&[]);
    let middle = filler.assessment(SITE, size / 8 * 4);
    home.with_store(async |store| {
        fill(store, &filler, size).await;
        let early = filler.assessment(SITE, size / 4).time_unix_ms;
        store
            .lapse_challenges(early, middle.time_unix_ms)
            .await
            .unwrap();
    });
    println!(
        "{size} assessments, stored in {:.0?}; the slowest of 10 calls",
        started.elapsed()
    );

    let mut admin = Browser::of(&home, &server, "admin");
    let pages = pages(&middle, &verdict(&filler)).into_iter();
    let times =
        Vec::from_iter(pages.map(|path| slowest(&path, || admin.get(&format!("/sites/1{path}")))));
    let draft = [("text", "format = 1\nweights.email = 2")];
    slowest("a policy's trial (no target)", || {
        admin.post("/sites/1/policy", &draft)
    });
    assert!(
        times.iter().all(|it| *it < TARGET),
        "a page misses {TARGET:?}"
    );
}

/// Each section's first page, and then the slowest questions that it can be asked.
fn pages(middle: &Assessment, bot: &Verdict) -> Vec<String> {
    let (time, id) = (middle.time_unix_ms, &middle.id);
    let [email, ip, account] =
        [&middle.email, &middle.ip, &middle.account].map(|it| it.as_ref().unwrap());
    let routes = ROUTES
        .iter()
        .filter(|it| it.method == "GET" && matches!(it.access, Access::Site(_)));
    let sections = routes.filter_map(|it| it.path.strip_prefix("/sites/{site}"));
    let sections = sections.filter(|it| it.matches('/').count() == 1 && !it.contains('.'));
    let questions = [
        "/overview?period=90d".into(),
        format!("/assessments?time={time}&entry=0"),
        format!("/assessments?q={id}"),
        format!("/assessments?q={email}"),
        format!("/assessments?q={ip}"),
        format!("/assessments?q={account}"),
        "/assessments?action=none".into(),
        "/assessments?action=none&decision=allow".into(),
        "/assessments?risk=100&decision=allow".into(),
        "/assessments?reason=none".into(),
        format!("/assessments?reason={}&decision=allow", bot.reasons[0].code),
        format!("/assessments/{id}"),
        "/accounts?state=trusted".into(),
        format!("/accounts?q={account}"),
        format!("/accounts/one?id={account}"),
        "/reviews?view=closed".into(),
        format!("/reviews?kind=challenged&time={time}&id={id}"),
        format!("/reviews/{id}"),
    ];
    sections.map(String::from).chain(questions).collect()
}

/// The first row's, which is a bot's.
fn verdict(filler: &Filler) -> Verdict {
    serde_json::from_str(&filler.assessment(SITE, 0).reply).unwrap()
}

async fn fill(store: &Store, filler: &Filler, size: u32) {
    let (verdict, settings) = (verdict(filler), Arc::new(Settings::default()));
    let write = |number: u32| {
        let assessment = filler.assessment(SITE, number);
        let account = (assessment.action.as_deref() == Some("signup")).then(|| AccountEffect {
            assessed: Assessed::of(
                &verdict,
                Some(Decision::Allow),
                true,
                assessment.time_unix_ms,
            ),
            settings: settings.clone(),
        });
        let effects = Effects {
            account,
            review: number.is_multiple_of(4).then_some(CaseKind::Challenged),
            tallied: Tallied {
                took: Some(Duration::from_micros((number % 5000).into())),
                ..Tallied::default()
            },
            ..Effects::default()
        };
        store.record_with(assessment, None, effects)
    };
    let writes = stream::iter(0..size).map(write).buffer_unordered(AT_ONCE);
    writes.try_for_each(async |_| Ok(())).await.unwrap();
}

fn slowest(what: &str, mut call: impl FnMut() -> Reply) -> Duration {
    let time = |_| {
        let started = Instant::now();
        assert_eq!(call().status, 200);
        started.elapsed()
    };
    let slowest = (0..10).map(time).max().unwrap();
    println!("{slowest:>9.1?}  {what:.70}");
    slowest
}
