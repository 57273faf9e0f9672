//! A site's accounts, by state.

use kinesic_detect::account::State;
use kinesic_store::{AccountFilter, AccountSummary, Bookmark};
use maud::{Markup, html};

use super::account;
use crate::admin::ui::{self, Page, Tab, format, icon};
use crate::admin::{AtSite, Reply};
use crate::http::Problem;

const PER_PAGE: usize = 25;

pub async fn list(cx: AtSite) -> Reply {
    let key = u128::from_str_radix(cx.form.text("key"), 16).map(u128::to_be_bytes);
    let filter = AccountFilter {
        id: Some(cx.form.text("q")).filter(|it| !it.is_empty()),
        state: State::named(cx.form.text("state")),
        after: (cx.form.parsed("time").zip(key.ok()))
            .map(|(unix_ms, key)| Bookmark { unix_ms, key }),
    };
    let store = &cx.store;
    let mut accounts = store
        .accounts(cx.site.id, filter, PER_PAGE as u32 + 1)
        .await?;
    let has_more = accounts.len() > PER_PAGE;
    accounts.truncate(PER_PAGE);
    let state = ("state", filter.state.map_or("", State::name));
    let next = accounts.last().filter(|_| has_more).map(|last| {
        let Bookmark { unix_ms, key } = last.bookmark;
        let (time, key) = (
            unix_ms.to_string(),
            format!("{:x}", u128::from_be_bytes(key)),
        );
        cx.url_with("/accounts", &[state, ("time", &time), ("key", &key)])
    });
    let body = html! {
        (tabs(&cx, filter.state).await?)
        @if accounts.is_empty() {
            (ui::empty(icon::USER, "No accounts found", html! {
                "An account appears once an assessment or an event names it. A search needs its whole id."
            }))
        } @else { (table(&cx, &accounts)) }
        (ui::pagination(filter.after.map(|_| cx.url_with("/accounts", &[state])), next))
    };
    let search = html! { form.lookup method="get" action=(cx.url("/accounts")) role="search" {
        input type="search" name="q" value=(cx.form.text("q")) aria-label="Account id" placeholder="Account id";
        button.button { "Search" }
    } };
    cx.page(Page::new("Accounts", body).actions(search))
}

async fn tabs(cx: &AtSite, current: Option<State>) -> Result<Markup, Problem> {
    let counts = cx.store.count_accounts(cx.site.id).await?;
    let states = Vec::from_iter([None].into_iter().chain(State::ALL.map(Some)));
    let labels = Vec::from_iter(
        states
            .iter()
            .map(|it| format::sentence(it.map_or("all", State::name))),
    );
    let tabs = states.iter().zip(&labels).map(|(&state, label)| {
        let counts = counts
            .iter()
            .filter(|(it, _)| state.is_none_or(|state| state == *it));
        Tab {
            label,
            url: cx.url_with("/accounts", &[("state", state.map_or("", State::name))]),
            count: Some(format::count(counts.map(|(_, count)| count).sum::<u64>())),
            is_current: state == current,
        }
    });
    Ok(ui::tabs("States", tabs))
}

fn table(cx: &AtSite, accounts: &[AccountSummary]) -> Markup {
    let headings = ["Account", "State", "#Humanness", "#Events", "#State since"];
    ui::table(
        "Accounts",
        &headings,
        html! { @for it in accounts { tr {
            td {
                a.whole href=(account::url(cx, &it.id)) { bdi.clip { (it.id) } }
                @if let Some(code) = it.reasons.first() { small.clip { (format::sentence(code)) } }
            }
            td { (account::state(it.state)) }
            td.number { (format!("{:.2}", it.humanness)) }
            td.number { (format::count(it.events)) }
            td.muted.number { (format::ago(it.bookmark.unix_ms, cx.now_unix_ms)) }
        } } },
    )
}
