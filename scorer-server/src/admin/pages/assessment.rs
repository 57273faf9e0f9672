//! One assessment: why it went as it did, and labelling it.

mod behaviour;
mod linked;
pub mod takeover;

use std::collections::BTreeSet;

use kinesic_engine::AssessmentRecord;
use kinesic_engine::record::Header;
use kinesic_store::{Label, Named, Outcome, Role};
use maud::{Markup, html};

use super::review::{self, evidence};
use super::{account, assessments};
use crate::admin::route::missing;
use crate::admin::ui::{self, Page, format, icon};
use crate::admin::{AtSite, Reply};
use crate::http::Problem;

pub async fn show(cx: AtSite) -> Reply {
    let record = find(&cx).await?;
    let (it, store, site) = (&record.header, &cx.store, cx.site.id);
    let body = html! { div.columns {
        div.stack { (why(&record)) (behaviour::cards(&record)?) }
        div.stack {
            (ui::card("Verdict", evidence::verdict(&record)))
            (labelling(&cx, it, store.outcome(site, &it.id).await?))
            (ui::card("Visitor", evidence::visitor(&record)))
            (takeover::cards(&record))
            (linked::card(&cx, &record).await?)
        }
    } };
    let actions = html! {
        @if store.review_case(site, &it.id).await?.is_some() {
            a.button href=(cx.url(&format!("/reviews/{}", it.id))) { "Review case" }
        }
        @if let Some(id) = &it.account { a.button href=(account::url(&cx, id)) { "Account" } }
    };
    let page = Page::new(assessments::title(it), body).actions(actions);
    cx.page(page.under("Assessments", cx.url("/assessments")))
}

/// An open case is decided, so that whoever waits for it is told.
pub async fn label(cx: AtSite) -> Reply {
    let record = find(&cx).await?;
    let approves = match cx.form.text("label") {
        "fraud" => false,
        "legitimate" => true,
        _ => {
            return Err(Problem::invalid_field(
                "label",
                "must be fraud or legitimate",
            ));
        }
    };
    if !decide_case(&cx, &record, approves).await? {
        let label = Label::of_review(approves, record.verdict.decision.stops());
        let stored = (cx.outcomes).report(&record, Outcome::labelled(label, cx.now_unix_ms));
        stored.await?.ok_or_else(|| missing("assessment"))?;
    }
    let path = format!("/assessments/{}", record.header.id);
    cx.done(&path, "The label is saved.").await
}

async fn decide_case(
    cx: &AtSite,
    record: &AssessmentRecord,
    approves: bool,
) -> Result<bool, Problem> {
    let case = cx.store.review_case(cx.site.id, &record.header.id).await?;
    let Some(case) = case.filter(|case| case.closing.is_none()) else {
        return Ok(false);
    };
    let decision = review::decision_by(cx, approves, None);
    Ok(cx.outcomes.decide(&case, Some(record), decision).await?)
}

async fn find(cx: &AtSite) -> Result<AssessmentRecord, Problem> {
    let found = cx.store.assessment_record(cx.site.id, cx.param("id"));
    found.await?.ok_or_else(|| missing("assessment"))
}

fn why(record: &AssessmentRecord) -> Markup {
    let verdict = &record.verdict;
    let mut seen = BTreeSet::new();
    let families = verdict.reasons.iter().map(|it| it.family);
    let families = Vec::from_iter(families.filter(|it| seen.insert(*it)));
    ui::card(
        "Why",
        html! {
            @if !verdict.families.is_empty() { (evidence::families(record)) }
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

fn labelling(cx: &AtSite, it: &Header, outcome: Option<Outcome>) -> Markup {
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
