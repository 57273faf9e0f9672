//! A site's models, the shadow model's results, and drift.

pub mod drift;

use kinesic_lab::train::adapt::{Backtest, Report};
use kinesic_store::{ModelChoice, StoredModel};
use maud::{Markup, html};

use crate::admin::ui::{self, Page, Tone, format};
use crate::admin::{AtSite, Reply};
use crate::learning::comparison::Comparison;
use crate::learning::drift::Drift;

pub async fn show(cx: AtSite) -> Reply {
    let (store, site) = (&cx.store, cx.site.id);
    let choice = store.model_choice(site).await?;
    let body = html! {
        (list(&cx, &store.models(site).await?, &choice))
        @if let Some(version) = &choice.shadow {
            (comparison(version, &Comparison::of(store, site, version).await?))
        }
        (drift::features(&cx, Drift::latest(store, site).await?.as_ref()))
    };
    let lead = format::with_code(
        "`kinesic train --database` learns from your labels. `kinesic model` shadows, promotes and rolls back.",
    );
    cx.page(Page::new("Models", body).lead(lead))
}

fn list(cx: &AtSite, models: &[StoredModel], choice: &ModelChoice) -> Markup {
    let headings = [
        "Version",
        "Status",
        "Made",
        "#Labels",
        "#Backtest: fraud stopped",
        "#People stopped",
    ];
    let in_force = ui::badge(Tone::Good, "In force");
    let rows = html! {
        @for model in models {
            @let report = serde_json::from_str::<Report>(&model.report).ok();
            tr {
                td { code { (model.version) } }
                td {
                    @if choice.in_force() == Some(&model.version) { (in_force) }
                    @if choice.shadow.as_ref() == Some(&model.version) { (ui::badge(Tone::Info, "In shadow")) }
                }
                td { (format::ago(model.created_unix_ms, cx.now_unix_ms)) }
                td.number { @if let Some(it) = &report { (format::count(it.fraud + it.people)) } }
                (backtest(report.and_then(|it| it.backtest)))
            }
        }
        tr {
            td { code { (cx.models.base.version()) } }
            td { @if choice.in_force().is_none() { (in_force) } }
            td colspan="4" { @if cx.settings.model.is_some() { "From a file" } @else { "Built in" } }
        }
    };
    ui::card(
        "Versions",
        ui::table("Versions of the model", &headings, rows),
    )
}

fn backtest(test: Option<Backtest>) -> Markup {
    let Some(test) = test else {
        return html! { td.number.muted colspan="2" { "No backtest" } };
    };
    let cell = |was: usize, now: usize, of: usize| {
        html! { td.number { (now) " of " (of) span.muted { ", was " (was) } } }
    };
    html! {
        (cell(test.current.fraud_stopped, test.adjusted.fraud_stopped, test.fraud))
        (cell(test.current.people_stopped, test.adjusted.people_stopped, test.people))
    }
}

fn comparison(version: &str, comparison: &Comparison) -> Markup {
    let numbers = Comparison::COLUMNS.map(|name| format!("#{name}"));
    let headings = Vec::from_iter(
        ["Group"]
            .into_iter()
            .chain(numbers.iter().map(String::as_str)),
    );
    let rows = html! { @for (name, counts) in comparison.rows() {
        tr { td { (name) } @for count in counts { td.number { (format::count(count)) } } }
    } };
    ui::card(
        "Shadow comparison",
        html! {
            p.muted { "What " code { (version) } " would have challenged or blocked, before the policy’s rules." }
            (ui::table("Visits stopped by each model", &headings, rows))
        },
    )
}
