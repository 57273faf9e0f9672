//! The order of cases, and the place in it that a query names.

use kinesic_store::{CaseKind, Named, ReviewCase};

use crate::admin::AtSite;
use crate::http::Problem;

pub const CLOSED: &str = "closed";

/// The tab: a kind, `closed`, or nothing for all open cases.
pub fn view(cx: &AtSite) -> &'static str {
    match cx.form.text("view") {
        CLOSED => CLOSED,
        name => CaseKind::named(name).map_or("", CaseKind::name),
    }
}

/// The tab's open cases in the queue's order, from the place that the query names.
pub async fn open(cx: &AtSite, limit: usize) -> Result<Vec<ReviewCase>, Problem> {
    let from = CaseKind::named(cx.form.text("kind")).map(|kind| (kind, place(cx)));
    open_from(cx, from, limit).await
}

/// The case that follows this one in its tab, or else the tab's first.
pub async fn next_case(cx: &AtSite, case: &ReviewCase) -> Result<Option<ReviewCase>, Problem> {
    let from = (case.kind, Some((case.opened_unix_ms, case.id.as_str())));
    match open_from(cx, Some(from), 1).await?.pop() {
        None => Ok(open_from(cx, None, 1)
            .await?
            .pop()
            .filter(|it| it.id != case.id)),
        next => Ok(next),
    }
}

async fn open_from(
    cx: &AtSite,
    from: Option<(CaseKind, Option<(u64, &str)>)>,
    limit: usize,
) -> Result<Vec<ReviewCase>, Problem> {
    let only = CaseKind::named(view(cx));
    let mut cases = Vec::new();
    for &kind in CaseKind::ALL {
        if only.is_none_or(|only| only == kind) && from.is_none_or(|(first, _)| first <= kind) {
            let place = from
                .filter(|(first, _)| *first == kind)
                .and_then(|(_, place)| place);
            cases.extend(
                cx.store
                    .open_cases(cx.site.id, kind, place, limit - cases.len())
                    .await?,
            );
        }
    }
    Ok(cases)
}

pub fn place(cx: &AtSite) -> Option<(u64, &str)> {
    Some((cx.form.parsed("time")?, cx.form.text("id")))
}

pub fn after(cx: &AtSite, last: &ReviewCase) -> String {
    let time = last
        .closing
        .map_or(last.opened_unix_ms, |it| it.time_unix_ms)
        .to_string();
    cx.url_with(
        "/reviews",
        &[
            ("view", view(cx)),
            ("kind", last.kind.name()),
            ("time", &time),
            ("id", &last.id),
        ],
    )
}
