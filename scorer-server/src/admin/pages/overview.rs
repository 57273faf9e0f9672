//! A period's figures.

mod chart;
mod comparisons;

use std::cmp::Reverse;
use std::time::Duration;

use kinesic_detect::Decision;
use kinesic_store::{Decisions, Label, Tallies};
use maud::{Markup, html};

use super::models::drift;
use super::period::Period;
use crate::admin::ui::{self, Page, Tab, format, icon};
use crate::admin::{AtSite, Reply};

const TOP_REASONS: usize = 10;
const LATEST_REVIEWS: u32 = 1000;

pub async fn show(cx: AtSite) -> Reply {
    let period = Period::asked(&cx).unwrap_or(Period::WEEK);
    let (store, site) = (&cx.store, cx.site.id);
    let since = period.since_unix_ms(cx.now_unix_ms);
    let (tallies, hours, waits_ms) = tokio::try_join!(
        store.tallies(site, since),
        store.hourly_decisions(site, since),
        store.review_waits_ms(site, since, LATEST_REVIEWS),
    )?;
    let tabs = Period::ALL.map(|it| Tab {
        label: it.label,
        url: cx.url_with("/overview", &[("period", it.name)]),
        count: None,
        is_current: it == period,
    });
    let body = html! {
        (ui::tabs("Period", tabs))
        @if tallies.decisions.is_empty() { (nothing(&cx)) } @else {
            div.grid { (rates(&tallies)) (false_positives(&tallies)) (times(&tallies, waits_ms)) }
            (chart::card(period, &hours, cx.now_unix_ms))
            div.columns.even {
                (reasons(&cx, period, &tallies))
                div.stack { (comparisons::cards(&tallies)) (drift::card(&cx).await?) }
            }
        }
    };
    let lead = html! { "Since " (format::time(since)) };
    cx.page(Page::new("Overview", body).lead(lead).with_chart())
}

fn nothing(cx: &AtSite) -> Markup {
    let advice = html! {
        "Figures appear once your backend asks for verdicts. "
        a href=(cx.url("/settings")) { "Check the site's set-up" } "."
    };
    ui::empty(icon::CHART, "No assessments in this period", advice)
}

fn total(decisions: &Decisions) -> u64 {
    decisions.values().sum()
}

fn count(decisions: &Decisions, decision: Decision) -> u64 {
    decisions.get(&decision).copied().unwrap_or(0)
}

fn rates(tallies: &Tallies) -> Markup {
    let (all, of) = (total(&tallies.decisions), |it| {
        count(&tallies.decisions, it)
    });
    let rate = |label, decision| {
        let remark = format!("{} of {}", format::count(of(decision)), format::count(all));
        ui::stat(label, &format::share(of(decision), all), &remark)
    };
    let passed = format::count(of(Decision::Allow) + of(Decision::Monitor));
    html! {
        (ui::stat("Assessments", &format::count(all), &format!("{passed} let through")))
        (rate("Challenged", Decision::Challenge))
        (rate("Blocked", Decision::Block))
    }
}

fn false_positives(tallies: &Tallies) -> Markup {
    let of = |decision| count(&tallies.decisions, decision);
    let stopped = of(Decision::Challenge) + of(Decision::Block);
    let labels = tallies.labels.iter().filter(|(given, ..)| given.stops());
    let cleared = labels
        .clone()
        .filter(|(_, label, _)| *label != Label::Fraud);
    let wrong: u64 = cleared.map(|(.., count)| count).sum();
    let (value, remark) = match labels.count() {
        0 => ("–".into(), "No stop is labelled".into()),
        _ => (
            format::share(wrong, stopped),
            format!(
                "{} of {} stops",
                format::count(wrong),
                format::count(stopped)
            ),
        ),
    };
    ui::stat("False positives", &value, &remark)
}

fn times(tallies: &Tallies, mut waits_ms: Vec<u64>) -> Markup {
    let ms = |it: Duration| format!("{} ms", it.as_micros() as f64 / 1000.0);
    let (took, slowest) = match tallies.took(0.5).zip(tallies.took(0.99)) {
        Some((half, most)) => (format!("≤ {}", ms(half)), format!("99% ≤ {}", ms(most))),
        None => ("–".into(), "Not measured".into()),
    };
    waits_ms.sort_unstable();
    let (waited, cases) = match waits_ms.get(waits_ms.len() / 2) {
        Some(ms) => (
            format::span(*ms),
            format!("{} decided", format::count(waits_ms.len())),
        ),
        None => ("–".into(), "No case decided".into()),
    };
    html! { (ui::stat("Median verdict", &took, &slowest)) (ui::stat("Median review", &waited, &cases)) }
}

fn reasons(cx: &AtSite, period: Period, tallies: &Tallies) -> Markup {
    let all = total(&tallies.decisions);
    let mut reasons = Vec::from_iter(&tallies.reasons);
    reasons.sort_by_key(|(_, count)| Reverse(**count));
    let most = reasons.first().map_or(1, |(_, count)| **count);
    ui::card(
        "Top reasons",
        html! {
            @if reasons.is_empty() { p.muted { "Nothing was found against any visitor." } } @else {
                ol.rows.ranked { @for (code, count) in reasons.into_iter().take(TOP_REASONS) { li {
                    a.whole.clip href=(cx.url_with("/assessments", &[("reason", code), ("period", period.name)])) {
                        (format::sentence(code))
                    }
                    progress max=(most) value=(count) aria-hidden="true" {}
                    span.number { (format::count(*count)) }
                    span.number.muted { (format::share(*count, all)) }
                } } }
            }
        },
    )
}
