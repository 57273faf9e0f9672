//! One account, and what an operator can do to it. Its id is in the query, since it may be any text.

mod baseline;
mod record;

use actix_web::HttpResponse;
use actix_web::http::header::ContentDisposition;
use kinesic_detect::account::State;
use kinesic_store::{Account, Personal, Role, Search};
use maud::{Markup, html};

use super::assessments;
use super::review::evidence;
use crate::accounts::export::Export;
use crate::admin::form::Form;
use crate::admin::route::missing;
use crate::admin::ui::{self, Page, Tone, format, icon};
use crate::admin::{AtSite, Reply};
use crate::http::Problem;

const LATEST_ASSESSMENTS: usize = 8;
const LATEST_EVENTS: u32 = 15;

pub async fn show(cx: AtSite) -> Reply {
    let (store, site, id) = (&cx.store, cx.site.id, cx.form.text("id"));
    let settings = cx.policies.accounts(site);
    let account = store.account(site, id, &settings, cx.now_unix_ms).await?;
    let search = Search {
        whose: Some((Personal::Account, id.into())),
        ..Search::default()
    };
    let found = store.list(site, &search, LATEST_ASSESSMENTS).await?;
    // Assessments can be older than the keeping of accounts, and must still be erasable.
    if account.is_none() && found.rows.is_empty() {
        return Err(missing("account"));
    }
    let all = cx.url_with("/assessments", &[("q", id), ("by", "account")]);
    let body = html! { div.columns {
        div.stack {
            @if let Some(account) = &account { (record::reasons(account)) }
            @if let Some(stored) = store.baseline(site, id).await? { (baseline::card(&cx, &stored)) }
            @if !found.rows.is_empty() { (ui::card("Latest assessments", html! {
                (assessments::brief(&cx, &found.rows))
                @if found.next.is_some() { a href=(all) { "All of this account's assessments" } }
            })) }
            (record::events(&store.latest_events(site, id, LATEST_EVENTS).await?))
        }
        div.stack {
            @if let Some(account) = &account {
                (ui::card("Standing", evidence::account(account)))
                (record::history(&cx, account))
            }
            @if cx.may(Role::Reviewer) { (controls(&cx, id, account.as_ref())) }
        }
    } };
    let export = html! { a.button href=(cx.url_with("/accounts/export", &[("id", id)])) download { (icon::DOWNLOAD) "Export" } };
    cx.page(
        Page::new(id, body)
            .actions(export)
            .under("Accounts", cx.url("/accounts")),
    )
}

pub async fn lift(cx: AtSite) -> Reply {
    let (site, id) = (cx.site.id, cx.form.text("id"));
    let settings = cx.policies.accounts(site);
    let store = &cx.store;
    if !(store.set_account_state(site, id, State::Trusted, &settings, cx.now_unix_ms)).await? {
        return Err(missing("account"));
    }
    let path = format!("/accounts/one?{}", Form::encode(&[("id", id)]));
    cx.done(&path, "The account is trusted again.").await
}

pub async fn export(cx: AtSite) -> Reply {
    let (site, id) = (cx.site.id, cx.form.text("id").into());
    let export = Export::new(cx.store.clone(), site, id, cx.policies.accounts(site));
    let lines = export.stream().await?.ok_or_else(|| missing("account"))?;
    Ok(HttpResponse::Ok()
        .content_type("application/x-ndjson")
        .insert_header(ContentDisposition::attachment("account.jsonl"))
        .streaming(lines))
}

pub async fn erase(cx: AtSite) -> Reply {
    if cx.form.text("sure").is_empty() {
        return Err(Problem::invalid_field(
            "sure",
            "must be ticked, so nothing was erased",
        ));
    }
    match cx
        .store
        .erase_account(cx.site.id, cx.form.text("id"))
        .await?
    {
        true => cx.done("/accounts", "The account is erased.").await,
        false => Err(missing("account")),
    }
}

pub fn url(cx: &AtSite, id: &str) -> String {
    cx.url_with("/accounts/one", &[("id", id)])
}

pub fn state(state: State) -> Markup {
    let tone = match state {
        State::Trusted => Tone::Good,
        State::Watch => Tone::Info,
        State::Review => Tone::Warn,
        State::Suspended | State::Takeover => Tone::Bad,
    };
    ui::badge(tone, &format::sentence(state.name()))
}

fn controls(cx: &AtSite, id: &str, account: Option<&Account>) -> Markup {
    let is_liftable = account.is_some_and(|it| it.standing.state != State::Trusted);
    let field = html! { input type="hidden" name="id" value=(id); };
    let warning =
        "This deletes the account's state, baseline, events, assessments and cases, for good.";
    html! { @if is_liftable || cx.may(Role::Admin) { (ui::card("Actions", html! {
        @if is_liftable {
            (cx.post_form("/accounts/lift", html! { (field) div { button.button.good { (icon::CHECK) "Lift to trusted" } } }))
        }
        @if cx.may(Role::Admin) {
            (ui::confirm("Erase the account…", warning, cx.post_form("/accounts/erase", html! {
                (field)
                label.row { input type="checkbox" name="sure" value="yes" required; "I am sure" }
                div { button.button.bad { "Erase it now" } }
            })))
        }
    })) } }
}
