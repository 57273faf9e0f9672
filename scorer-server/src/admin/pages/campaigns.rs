//! A site's campaigns.

use kinesic_detect::campaigns::CampaignId;
use kinesic_engine::Named;
use kinesic_engine::campaign::{CampaignCase, Status};
use maud::{Markup, html};

use crate::admin::ui::{self, Page, Tone, format, icon};
use crate::admin::{AtSite, Reply};

const MOST_LISTED: usize = 200;

pub async fn list(cx: AtSite) -> Reply {
    let cases = cx.store.campaigns(cx.site.id, MOST_LISTED).await?;
    let is_enabled = cx.policies.in_force(cx.site.id).policy.campaigns().enabled;
    let body = html! {
        @if !is_enabled { (ui::notice(Tone::Warn, "This site's policy has turned campaigns off.")) }
        @if cases.is_empty() {
            (ui::empty(icon::CROWD, "No campaigns", html! {
                "One forms when visits of several accounts reuse strokes, or have one hand behind them."
            }))
        } @else { (table(&cx, &cases)) }
        @if cases.len() == MOST_LISTED { p.muted { "These are the " (MOST_LISTED) " that were active last." } }
    };
    let lead =
        html! { "Visits of different accounts that are more alike than strangers ever are." };
    cx.page(Page::new("Campaigns", body).lead(lead))
}

pub fn url(cx: &AtSite, id: CampaignId) -> String {
    cx.url(&format!("/campaigns/{id}"))
}

pub fn status(status: Status) -> Markup {
    let tone = match status {
        Status::Open => Tone::Warn,
        Status::Confirmed => Tone::Bad,
        Status::Dismissed => Tone::Neutral,
    };
    ui::badge(tone, &format::sentence(status.name()))
}

fn table(cx: &AtSite, cases: &[CampaignCase]) -> Markup {
    let headings = [
        "Campaign",
        "Status",
        "#Visits",
        "#Recognised",
        "#Last active",
    ];
    let rows = html! { @for it in cases { tr {
        td {
            a.whole href=(url(cx, it.id)) { code { (it.id) } }
            small.clip { (Vec::from_iter(it.ties.iter().map(|tie| format::sentence(tie.name()))).join(" · ")) }
        }
        td { (status(it.status)) }
        td.number { (format::count(it.size)) }
        td.muted.number { (format::ago(it.began_unix_ms, cx.now_unix_ms)) }
        td.muted.number { (format::ago(it.active_unix_ms, cx.now_unix_ms)) }
    } } };
    ui::table("Campaigns", &headings, rows)
}
