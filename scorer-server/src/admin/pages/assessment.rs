//! One assessment: why it went as it did, and labelling it.

mod behaviour;
mod linked;
pub mod takeover;

use std::collections::BTreeSet;

use kinesic_store::{Assessment, Label, Named, Outcome, Role};
use maud::{Markup, html};

use super::review::evidence;
use super::{account, assessments};
use crate::admin::route::missing;
use crate::admin::ui::{self, Page, format, icon};
use crate::admin::{AtSite, Reply};
use crate::http::Problem;
use crate::outcome;
use crate::replay::Answer;
use crate::reviews::Dossier;

pub async fn show(cx: AtSite) -> Reply {
    let (it, answer) = find(&cx).await?;
    let (store, site) = (&cx.state.store, cx.site.id);
    let body = html! { div.columns {
        div.stack { (why(&answer)) (behaviour::cards(&it)?) }
        div.stack {
            (ui::card("Verdict", evidence::verdict(&it, &answer)))
            (labelling(&cx, &it, store.outcome(site, &it.id).await?))
            (ui::card("Visitor", evidence::visitor(&it, &answer)))
            (takeover::cards(&answer))
            (linked::card(&cx, &it, &answer).await?)
        }
    } };
    let actions = html! {
        @if store.review_case(site, &it.id).await?.is_some() {
            a.button href=(cx.url(&format!("/reviews/{}", it.id))) { "Review case" }
        }
        @if let Some(id) = &it.account { a.button href=(account::url(&cx, id)) { "Account" } }
    };
    let page = Page::new(assessments::title(&it), body).actions(actions);
    cx.page(page.under("Assessments", cx.url("/assessments")))
}

/// An open case is decided, so that whoever waits for it is told.
pub async fn label(cx: AtSite) -> Reply {
    let (it, answer) = find(&cx).await?;
    let label = match (cx.form.text("label"), answer.verdict.decision.stops()) {
        ("fraud", _) => Label::Fraud,
        ("legitimate", true) => Label::FalsePositive,
        ("legitimate", false) => Label::Legitimate,
        _ => {
            return Err(Problem::invalid_field(
                "label",
                "must be fraud or legitimate",
            ));
        }
    };
    if !decide_case(&cx, &it, label != Label::Fraud).await? {
        let report = Outcome {
            step_up: None,
            label: Some(label),
            time_unix_ms: cx.now_unix_ms,
        };
        let stored = cx
            .state
            .store
            .report_outcome(it.site, &it.id, report)
            .await?;
        stored.ok_or_else(|| missing("assessment"))?;
        outcome::follow_label(&cx.state, it.site, &it.id, Some(label)).await?;
    }
    cx.done(&format!("/assessments/{}", it.id), "The label is saved.")
        .await
}

async fn decide_case(cx: &AtSite, it: &Assessment, approves: bool) -> Result<bool, Problem> {
    let case = cx.state.store.review_case(it.site, &it.id).await?;
    if let Some(case) = case.filter(|case| case.closing.is_none())
        && let Some(dossier) = Dossier::of(&cx.state, case, cx.now_unix_ms).await?
    {
        return dossier
            .decide(&cx.state, cx.operator.id, approves, None)
            .await;
    }
    Ok(false)
}

async fn find(cx: &AtSite) -> Result<(Assessment, Answer), Problem> {
    let found = cx
        .state
        .store
        .assessment(cx.site.id, cx.param("id"))
        .await?;
    let read = found.and_then(|it| Answer::of(&it).map(|answer| (it, answer)));
    read.ok_or_else(|| missing("assessment"))
}

fn why(answer: &Answer) -> Markup {
    let verdict = &answer.verdict;
    let mut seen = BTreeSet::new();
    let families = verdict.reasons.iter().map(|it| it.family);
    let families = Vec::from_iter(families.filter(|it| seen.insert(*it)));
    ui::card(
        "Why",
        html! {
            @if !verdict.families.is_empty() { (evidence::families(answer)) }
            @if families.is_empty() { p.muted { "Nothing speaks against this visitor." } } @else {
                ul.rows.why { @for family in families { li {
                    h3 { (format::sentence(family.name())) }
                    div { @for reason in verdict.reasons.iter().filter(|it| it.family == family) {
                        p { (reason.message) " " code { (reason.code) } }
                    } }
                } } }
            }
        },
    )
}

fn labelling(cx: &AtSite, it: &Assessment, outcome: Option<Outcome>) -> Markup {
    let label = outcome.and_then(|it| it.label).map(assessments::label);
    let step_up = outcome.and_then(|it| it.step_up);
    ui::card(
        "Outcome",
        html! {
            (ui::facts(&[
                ("Label", label.or(Some(html! { span.muted { "None yet" } }))),
                ("Your check", step_up.map(|it| html! { (format::sentence(it.name())) })),
            ]))
            @if cx.may(Role::Reviewer) {
                (cx.post_form(&format!("/assessments/{}", it.id), html! { div.row {
                    button.button.good name="label" value="legitimate" { (icon::CHECK) "Legitimate" }
                    button.button.bad name="label" value="fraud" { (icon::CROSS) "Fraud" }
                } }))
            }
        },
    )
}
