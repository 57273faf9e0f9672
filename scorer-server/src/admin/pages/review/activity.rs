//! What has been said and decided in a case.

use kinesic_store::{CaseKind, CaseStatus, ClosedBy, Closing, Named, OperatorId, ReviewCase};
use maud::{Markup, html};

use crate::admin::AtSite;
use crate::admin::ui::{self, format};
use crate::http::Problem;

struct Item {
    time_unix_ms: u64,
    who: String,
    what: String,
    text: Option<String>,
}

pub async fn card(cx: &AtSite, case: &ReviewCase) -> Result<Markup, Problem> {
    let mut items = items(cx, case).await?;
    items.sort_by_key(|item| item.time_unix_ms);
    Ok(html! { @if !items.is_empty() {
        (ui::card("Activity", html! { ol.rows.activity { @for item in &items {
            li {
                div {
                    b { (item.who) } " " (item.what)
                    @if let Some(text) = &item.text { p.note dir="auto" { (text) } }
                }
                small { (format::ago(item.time_unix_ms, cx.now_unix_ms)) }
            }
        } } }))
    } })
}

async fn items(cx: &AtSite, case: &ReviewCase) -> Result<Vec<Item>, Problem> {
    let store = &cx.store;
    let operators = store.operators().await?;
    let item = |time_unix_ms, operator: Option<OperatorId>, what: String, text| {
        let known = operators.iter().find(|it| Some(it.id) == operator);
        let who = known.map_or("The site", |it| &it.name).into();
        Item {
            time_unix_ms,
            who,
            what,
            text,
        }
    };
    let (mut items, mut message) = (Vec::new(), None);
    for note in store.notes(case.site, &case.id).await? {
        match note.operator {
            None => message = Some(note.text),
            by => items.push(item(note.time_unix_ms, by, "wrote".into(), Some(note.text))),
        }
    }
    if case.kind == CaseKind::Appeal {
        items.push(item(
            case.opened_unix_ms,
            None,
            "filed an appeal for the visitor".into(),
            message,
        ));
    }
    // An appeal opens the case anew, so only the ledger knows what was decided before it.
    for entry in store.ledger_about(case.site, &case.id).await? {
        let word = |name| entry.detail(name).as_str().map(String::from);
        let what = match (entry.kind.as_str(), word("step_up")) {
            ("review_decided", _) => format!("{} it", word("status").unwrap_or_default()),
            ("outcome", Some(result)) if word("label").is_none() => {
                format!("reported its own check as {result}")
            }
            _ => continue,
        };
        items.push(item(
            entry.time_unix_ms,
            entry.detail("operator").as_u64(),
            what,
            None,
        ));
    }
    items.extend(case.closing.and_then(unattended));
    Ok(items)
}

/// The closings that the ledger does not tell of in so many words.
fn unattended(closing: Closing) -> Option<Item> {
    let (who, what) = match (closing.by, closing.status) {
        (ClosedBy::Review | ClosedBy::StepUp, _) => return None,
        (ClosedBy::Label, CaseStatus::Rejected) => ("The site", "labelled it fraud".into()),
        (ClosedBy::Label, _) => ("The site", "labelled it legitimate".into()),
        (ClosedBy::Account, _) => ("The account", "left the state review".into()),
        (ClosedBy::Age, status) => ("The case", format!("{} with no decision", status.name())),
    };
    Some(Item {
        time_unix_ms: closing.time_unix_ms,
        who: who.into(),
        what,
        text: None,
    })
}
