//! What is on an account's record.

use kinesic_detect::account::signals;
use kinesic_store::{Account, Event};
use maud::{Markup, html};

use super::state;
use crate::admin::AtSite;
use crate::admin::pages::review::evidence;
use crate::admin::ui::{self, format};

pub fn reasons(account: &Account) -> Markup {
    let codes = account.standing.reasons.iter();
    let findings = Vec::from_iter(codes.filter_map(|code| signals::explain(code)));
    evidence::findings(&findings, "account")
}

pub fn history(cx: &AtSite, account: &Account) -> Markup {
    ui::card(
        "History",
        html! { ol.rows.activity { @for change in &account.history { li {
            div {
                (state(change.to))
                @let reasons = Vec::from_iter(change.reasons.iter().map(|code| format::sentence(code)));
                small { @if change.by_operator { "Set by an operator" } @else { (reasons.join(" · ")) } }
            }
            small { (format::ago(change.time_unix_ms, cx.now_unix_ms)) }
        } } } },
    )
}

pub fn events(events: &[Event]) -> Markup {
    let rows = html! { @for event in events { tr {
        td.muted { (format::time(event.time_unix_ms)) }
        td { bdi.clip { (event.body.kind) } }
        td { bdi.clip { (event.body.endpoint.as_deref().unwrap_or("–")) } }
        td.number { @match event.body.status { Some(status) => (status), None => "–" } }
    } } };
    ui::card(
        "Latest events",
        html! {
            @if events.is_empty() { p.muted { "Your backend sends them with " code { "POST /v1/events" } "." } }
            @else { (ui::table("Events", &["Time", "Type", "Path", "#Status"], rows)) }
        },
    )
}
