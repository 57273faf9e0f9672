//! One case: deciding it, and adding notes.

mod activity;
pub mod evidence;

use actix_web::http::StatusCode;
use kinesic_store::{Named, Note, Role};
use maud::{Markup, html};

use super::{account, assessments, reviews};
use crate::admin::form::Form;
use crate::admin::route::missing;
use crate::admin::ui::{self, Page, Tone, format, icon};
use crate::admin::{AtSite, Reply};
use crate::http::Problem;
use crate::outcomes::ReviewerDecision;
use crate::reviews::{Dossier, Subject};

const MAX_NOTE_CHARS: usize = 4000;

pub async fn show(cx: AtSite) -> Reply {
    cx.page(page(&cx, &find(&cx).await?, None).await?)
}

pub async fn submit(cx: AtSite) -> Reply {
    let dossier = find(&cx).await?;
    let note = cx.form.text("note").replace("\r\n", "\n");
    let error = match cx.form.text("do") {
        _ if note.chars().count() > MAX_NOTE_CHARS => {
            "The note is over 4,000 characters, so nothing was saved."
        }
        "approve" => return decide(&cx, dossier, true, &note).await,
        "reject" => return decide(&cx, dossier, false, &note).await,
        _ if note.is_empty() => "The note is empty.",
        _ => return add_note(&cx, &dossier, note).await,
    };
    cx.page(
        page(&cx, &dossier, Some(error))
            .await?
            .status(StatusCode::BAD_REQUEST),
    )
}

async fn decide(cx: &AtSite, dossier: Dossier, approves: bool, note: &str) -> Reply {
    let note = Some(note).filter(|it| !it.is_empty());
    // The reviewer has not read an appeal that came after the page.
    let is_as_read = cx.form.text("kind") == dossier.case.kind.name();
    if !is_as_read
        || !cx
            .outcomes
            .decide(
                &dossier.case,
                dossier.record(),
                decision_by(cx, approves, note),
            )
            .await?
    {
        let dossier = find(cx).await?;
        let error = match dossier.case.closing {
            Some(_) => "This case was closed in the meantime, so your decision was not saved.",
            None => "This case was appealed in the meantime, so your decision was not saved.",
        };
        return cx.page(
            page(cx, &dossier, Some(error))
                .await?
                .status(StatusCode::CONFLICT),
        );
    }
    let done = if approves { "Approved." } else { "Rejected." };
    match reviews::next_case(cx, &dossier.case).await? {
        Some(next) => {
            cx.done(
                &path(cx, Some(&next.id)),
                &format!("{done} This is the next case."),
            )
            .await
        }
        None => cx.done(&path(cx, None), done).await,
    }
}

pub fn decision_by<'a>(cx: &AtSite, approves: bool, note: Option<&'a str>) -> ReviewerDecision<'a> {
    ReviewerDecision {
        operator: cx.operator.id,
        approves,
        note,
        time_unix_ms: cx.now_unix_ms,
    }
}

async fn add_note(cx: &AtSite, dossier: &Dossier, text: String) -> Reply {
    let note = Note {
        operator: Some(cx.operator.id),
        time_unix_ms: cx.now_unix_ms,
        text,
    };
    cx.store
        .add_note(cx.site.id, &dossier.case.id, &note)
        .await?;
    cx.done(&path(cx, Some(&dossier.case.id)), "The note is added.")
        .await
}

async fn find(cx: &AtSite) -> Result<Dossier, Problem> {
    let case = cx.store.review_case(cx.site.id, cx.param("id")).await?;
    let (case, settings) = (
        case.ok_or_else(|| missing("case"))?,
        cx.policies.accounts(cx.site.id),
    );
    let dossier = Dossier::of(&cx.store, case, &settings, cx.now_unix_ms);
    dossier.await?.ok_or_else(|| missing("case"))
}

/// Of a case, or of the queue, in the tab that the reviewer came from.
fn path(cx: &AtSite, case: Option<&str>) -> String {
    let case = case.map(|id| format!("/{id}")).unwrap_or_default();
    let query = Form::encode(&[("view", reviews::view(cx))]);
    format!("/reviews{case}?{query}")
        .trim_end_matches('?')
        .into()
}

async fn page(cx: &AtSite, dossier: &Dossier, error: Option<&str>) -> Result<Page, Problem> {
    let case = &dossier.case;
    let body = html! {
        @if let Some(error) = error { (ui::notice(Tone::Bad, error)) }
        div.columns {
            div.stack {
                (activity::card(cx, case).await?)
                (evidence::findings(&dossier.findings(), "visitor"))
                @if case.closing.is_none() || cx.may(Role::Reviewer) { (decision(cx, dossier)) }
            }
            div.stack { (evidence::facts(dossier)) }
        }
    };
    let lead = html! { span.row {
        (reviews::kind(case.kind))
        span { "Opened " (format::ago(case.opened_unix_ms, cx.now_unix_ms)) }
        span aria-hidden="true" { "·" }
        @match case.closing {
            Some(closing) => (reviews::status(closing.status)),
            None => (reviews::deadline(cx, case)),
        }
    } };
    let next = reviews::next_case(cx, case).await?;
    let actions = html! {
        @match &dossier.subject {
            Subject::Visit(it) => a.button href=(assessments::url(cx, &it.header)) { "Assessment" },
            Subject::Account(it) => a.button href=(account::url(cx, &it.id)) { "Account" },
        }
        @if let Some(next) = next { a.button href=(cx.url(&path(cx, Some(&next.id)))) { "Next case" } }
    };
    let page = Page::new(reviews::title(dossier), body)
        .lead(lead)
        .actions(actions);
    Ok(page.under("Review queue", cx.url(&path(cx, None))))
}

fn decision(cx: &AtSite, dossier: &Dossier) -> Markup {
    let (is_open, advice) = (dossier.case.closing.is_none(), dossier.advice());
    let (tone, icon, word) = match advice.approves {
        true => (Tone::Good, icon::CHECK, "approve"),
        false => (Tone::Bad, icon::CROSS, "reject"),
    };
    ui::card(
        if is_open { "Decision" } else { "Add a note" },
        html! {
            @if is_open {
                div.notice.advice.(tone.class()) { (icon) div { b { "Recommended: " (word) } p { (advice.why) } } }
            }
            @if cx.may(Role::Reviewer) { (form(cx, dossier)) }
        },
    )
}

fn form(cx: &AtSite, dossier: &Dossier) -> Markup {
    let case = &dossier.case;
    let effect = match dossier.subject {
        Subject::Visit(..) => {
            "Approving labels the visitor legitimate, and rejecting labels them fraud."
        }
        Subject::Account(_) => "Approving makes the account trusted, and rejecting suspends it.",
    };
    cx.post_form(&format!("/reviews/{}", case.id), html! {
        input type="hidden" name="kind" value=(case.kind.name());
        input type="hidden" name="view" value=(reviews::view(cx));
        (ui::field("Note", "", html! { textarea name="note" rows="2" maxlength=(MAX_NOTE_CHARS) { (cx.form.text("note")) } }))
        div.row {
            @if case.closing.is_none() {
                button.button.good name="do" value="approve" { (icon::CHECK) "Approve" }
                button.button.bad name="do" value="reject" { (icon::CROSS) "Reject" }
            }
            button.button name="do" value="note" { "Add note" }
        }
        @if case.closing.is_none() { small { (effect) } }
    })
}
