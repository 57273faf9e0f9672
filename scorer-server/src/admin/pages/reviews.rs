//! The review queue.

mod queue;

use kinesic_store::{CaseKind, CaseStatus, Named, ReviewCase};
use maud::{Markup, html};

use crate::admin::ui::{self, Page, Tab, Tone, format, icon};
use crate::admin::{AtSite, Reply};
use crate::http::Problem;
use crate::reviews::{Dossier, Subject};
use queue::{CLOSED, after, open, place};
pub use queue::{next_case, view};

const PER_PAGE: usize = 25;
const MOST_COUNTED: usize = 1000;

pub async fn list(cx: AtSite) -> Reply {
    let view = view(&cx);
    let mut cases = match view {
        CLOSED => {
            cx.store
                .closed_cases(cx.site.id, place(&cx), PER_PAGE + 1)
                .await?
        }
        _ => open(&cx, PER_PAGE + 1).await?,
    };
    let next = (cases.get(PER_PAGE))
        .and(cases.get(PER_PAGE - 1))
        .map(|last| after(&cx, last));
    let first = place(&cx).map(|_| cx.url_with("/reviews", &[("view", view)]));
    cases.truncate(PER_PAGE);
    let (mut dossiers, settings) = (Vec::new(), cx.policies.accounts(cx.site.id));
    for case in cases {
        dossiers.extend(Dossier::of(&cx.store, case, &settings, cx.now_unix_ms).await?);
    }
    let body = html! {
        (tabs(&cx).await?)
        @if dossiers.is_empty() { (nothing(view)) } @else { (table(&cx, &dossiers)) }
        (ui::pagination(first, next))
    };
    let lead =
        html! { "First those in which someone is waiting, and the oldest of each kind first." };
    cx.page(Page::new("Review queue", body).lead(lead))
}

async fn tabs(cx: &AtSite) -> Result<Markup, Problem> {
    let tab = |label, name, count: Option<usize>| Tab {
        label,
        url: cx.url_with("/reviews", &[("view", name)]),
        count: count.map(|count| match count {
            MOST_COUNTED.. => format!("{}+", MOST_COUNTED - 1),
            _ => count.to_string(),
        }),
        is_current: view(cx) == name,
    };
    let (mut tabs, mut total) = (Vec::new(), 0);
    for &kind in CaseKind::ALL {
        let count = cx
            .store
            .count_open_cases(cx.site.id, kind, MOST_COUNTED)
            .await?;
        let label = match kind {
            CaseKind::Appeal => "Appeals",
            CaseKind::Held => "Held",
            CaseKind::Account => "Accounts",
            CaseKind::Challenged => "Challenged",
        };
        tabs.push(tab(label, kind.name(), Some(count)));
        total += count;
    }
    tabs.insert(0, tab("Open", "", Some(total)));
    tabs.push(tab("Closed", CLOSED, None));
    Ok(ui::tabs("Kinds of case", tabs))
}

fn nothing(view: &str) -> Markup {
    let advice = match CaseKind::named(view) {
        Some(CaseKind::Appeal) => {
            html! { "Your backend files one with " code { "POST /v1/assessments/{id}/appeal" } "." }
        }
        Some(CaseKind::Held) => {
            html! { "A policy's rule holds a visitor with " code { "tag = \"review\"" } "." }
        }
        Some(CaseKind::Account) => {
            html! { "An account is here while its state is " code { "review" } "." }
        }
        Some(CaseKind::Challenged) => {
            html! { "A challenge is here until your backend reports how its own check ended." }
        }
        None if view == CLOSED => html! { "Cases are listed here once they are decided." },
        None => {
            html! { "Appeals, held and challenged visitors, and accounts in review appear here." }
        }
    };
    ui::empty(
        icon::INBOX,
        if view == CLOSED {
            "No closed cases"
        } else {
            "Nothing to review"
        },
        advice,
    )
}

fn table(cx: &AtSite, dossiers: &[Dossier]) -> Markup {
    let headings = match view(cx) {
        CLOSED => ["Case", "Kind", "Risk", "Result", "Opened", "Closed"],
        _ => ["Case", "Kind", "Risk", "Recommended", "Opened", "Deadline"],
    };
    ui::table(
        "Cases",
        &headings,
        html! { @for dossier in dossiers { (row(cx, dossier)) } },
    )
}

fn row(cx: &AtSite, dossier: &Dossier) -> Markup {
    let case = &dossier.case;
    let url = cx.url_with(&format!("/reviews/{}", case.id), &[("view", view(cx))]);
    html! { tr {
        td {
            a.whole href=(url) { bdi.clip { (title(dossier)) } }
            small.clip { (dossier.findings().first().map_or("Nothing was found.", |(_, message)| message)) }
        }
        td { (kind(case.kind)) }
        td { @match &dossier.subject {
            Subject::Visit(record) => (ui::risk(record.verdict.risk)),
            Subject::Account(_) => span.muted { "–" },
        } }
        @if let Some(closing) = case.closing {
            td { (status(closing.status)) }
            td.muted { (format::ago(case.opened_unix_ms, cx.now_unix_ms)) }
            td.muted { (format::ago(closing.time_unix_ms, cx.now_unix_ms)) }
        } @else {
            td { @if dossier.advice().approves { span.toned.good { "Approve" } } @else { span.toned.bad { "Reject" } } }
            td.muted { (format::ago(case.opened_unix_ms, cx.now_unix_ms)) }
            td { (deadline(cx, case)) }
        }
    } }
}

pub fn title(dossier: &Dossier) -> &str {
    match &dossier.subject {
        Subject::Visit(it) => super::assessments::title(&it.header),
        Subject::Account(account) => &account.id,
    }
}

pub fn kind(kind: CaseKind) -> Markup {
    let tone = match kind {
        CaseKind::Appeal => Tone::Info,
        CaseKind::Held | CaseKind::Account => Tone::Warn,
        CaseKind::Challenged => Tone::Neutral,
    };
    ui::badge(tone, &format::sentence(kind.name()))
}

pub fn status(status: CaseStatus) -> Markup {
    let tone = match status {
        CaseStatus::Approved => Tone::Good,
        CaseStatus::Rejected => Tone::Bad,
        CaseStatus::Lapsed => Tone::Neutral,
    };
    ui::badge(tone, &format::sentence(status.name()))
}

pub fn deadline(cx: &AtSite, case: &ReviewCase) -> Markup {
    let allowed_ms = cx.settings.review_deadline_ms;
    let age_ms = cx.now_unix_ms.saturating_sub(case.opened_unix_ms);
    match allowed_ms.checked_sub(age_ms) {
        None => ui::badge(
            Tone::Bad,
            &format!("{} overdue", format::span(age_ms - allowed_ms)),
        ),
        Some(left_ms) if left_ms < allowed_ms / 4 => {
            ui::badge(Tone::Warn, &format!("{} left", format::span(left_ms)))
        }
        Some(left_ms) => html! { span { (format::span(left_ms)) " left" } },
    }
}
