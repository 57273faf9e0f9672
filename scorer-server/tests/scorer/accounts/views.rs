//! Page views that a tied tab reports.

use kinesic_store::TabTie;
use kinesic_wire::record::{PageView, TabId};
use kinesic_wire::{Journey, PastView, Tie};

use super::Backend;
use crate::support::start;

const HOUR_MS: u32 = 3_600_000;

#[test]
fn a_tab_cannot_make_its_account_older_than_a_tie_lasts() {
    let (home, site, server) = start(&[]);
    let (tab, now) = (
        TabId(Default::default()),
        jiff::Timestamp::now().as_millisecond(),
    );
    home.with_store(async |store| {
        let tie = TabTie {
            account: "jo".into(),
            expires_unix_ms: now as u64 + u64::from(HOUR_MS),
        };
        let site = store.sites().await.unwrap()[0].id;
        store.tie_tab(site, tab, &tie).await.unwrap();
    });
    let report = |ages_ms: &[u32]| {
        let view = |&age_ms: &u32| PastView {
            id: u64::from(age_ms).to_be_bytes(),
            age_ms,
            view: PageView {
                path: "/".into(),
                ..PageView::default()
            },
        };
        let journey = Journey {
            sitekey: site.sitekey.clone(),
            tab,
            tie: Tie::Unchanged,
            views: ages_ms.iter().map(view).collect(),
        };
        assert_eq!(
            server.post_as_page("/v1/pages", &journey.encode()).body,
            Journey::reply(true)
        );
    };
    report(&[u32::MAX]);
    report(&[13 * HOUR_MS, 11 * HOUR_MS, 1000]);
    let account = Backend(&server, &site).get("jo").ok();
    assert_eq!([&account["events"], &account["clean_days"]], [2, 0]);
}
