//! Searching a site's assessments.

mod export;
mod filters;

use kinesic_engine::record::Header;
use kinesic_store::{Label, Listed, Named, Position};
use maud::{Markup, html};

use crate::admin::ui::{self, Page, Tone, format, icon};
use crate::admin::{AtSite, Reply};
pub use export::export;

const PER_PAGE: usize = 25;

pub async fn list(cx: AtSite) -> Reply {
    let search = filters::read(&cx).await?;
    let found = cx.store.list(cx.site.id, &search, PER_PAGE).await?;
    let url =
        |path, more: &[(&str, &str)]| cx.url_with(path, &[&filters::asked(&cx), more].concat());
    let after = |it: Position| {
        let (time, entry) = (it.unix_ms.to_string(), it.entry.to_string());
        url("/assessments", &[("time", &time), ("entry", &entry)])
    };
    let cut = found.next.filter(|_| found.rows.len() < PER_PAGE);
    let body = html! {
        (filters::form(&cx))
        @if !found.rows.is_empty() { (table(&cx, &found.rows)) } @else if cut.is_none() {
            (ui::empty(icon::LIST, "No assessments found", html! {
                "Emails, addresses and accounts are encrypted, so a search needs the whole of one."
            }))
        }
        @if let Some(cut) = cut {
            (ui::notice(Tone::Info, html! { "Searched back to " (format::time(cut.unix_ms)) ". The next page goes on from there." }))
        }
        (ui::pagination(search.after.map(|_| url("/assessments", &[])), found.next.map(after)))
    };
    let export = html! { a.button href=(url("/assessments.csv", &[])) download { (icon::DOWNLOAD) "Export CSV" } };
    cx.page(Page::new("Assessments", body).actions(export))
}

pub fn table(cx: &AtSite, rows: &[Listed<Header>]) -> Markup {
    let headings = ["Visitor", "Action", "Decision", "Risk", "Label", "Time"];
    ui::table(
        "Assessments",
        &headings,
        html! { @for row in rows { tr {
            @let it = &row.assessment;
            td {
                a.whole href=(url(cx, it)) { bdi.clip { (title(it)) } }
                @let reasons = Vec::from_iter(row.reasons.iter().map(|code| format::sentence(code)));
                small.clip { @if reasons.is_empty() { "Nothing was found" } @else { (reasons.join(" · ")) } }
            }
            (verdict_cells(row))
            td { @match row.label { Some(it) => (label(it)), None => span.muted { "–" } } }
            td.muted { (format::ago(it.time_unix_ms, cx.now_unix_ms)) }
        } } },
    )
}

pub fn url(cx: &AtSite, assessment: &Header) -> String {
    cx.url(&format!("/assessments/{}", assessment.id))
}

pub fn title(assessment: &Header) -> &str {
    let names = [&assessment.email, &assessment.account, &assessment.ip];
    (names.into_iter().find_map(Option::as_deref)).unwrap_or("Unnamed visitor")
}

pub fn label(label: Label) -> Markup {
    let tone = match label {
        Label::Fraud => Tone::Bad,
        Label::Legitimate => Tone::Good,
        Label::FalsePositive => Tone::Warn,
    };
    html! { span.toned.(tone.class()) { (format::sentence(label.name())) } }
}

/// For a page that is about one visitor.
pub fn brief(cx: &AtSite, rows: &[Listed<Header>]) -> Markup {
    let headings = ["Time", "Action", "Decision", "Risk"];
    ui::table(
        "Assessments",
        &headings,
        html! { @for row in rows { tr {
            td { a.whole href=(url(cx, &row.assessment)) { (format::time(row.assessment.time_unix_ms)) } }
            (verdict_cells(row))
        } } },
    )
}

fn verdict_cells(row: &Listed<Header>) -> Markup {
    html! {
        td { bdi.clip { (row.assessment.action.as_deref().unwrap_or("–")) } }
        td { @if let Some(decision) = row.decision { (ui::decision(decision)) } }
        td { @if let Some(risk) = row.risk { (ui::risk(risk)) } }
    }
}
