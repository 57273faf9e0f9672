//! Shadow mode beside what was answered, and each A/B test's variants beside each other.

use std::collections::BTreeSet;

use kinesic_detect::Decision;
use kinesic_store::{Decisions, Tallies};
use maud::{Markup, html};

use super::{count, total};
use crate::admin::ui::{self, format};

pub fn cards(tallies: &Tallies) -> Markup {
    let tests = BTreeSet::from_iter(tallies.variants.keys().map(|(test, _)| test));
    html! {
        (ui::card("Shadow mode", html! {
            @if tallies.shadow_given.is_empty() {
                p.muted { "With " code { "shadow = true" } " in the policy, this shows what it would have stopped." }
            } @else {
                (table("Shadow mode's decisions", html! {
                    (row("Answered", &tallies.shadow_given))
                    (row("If enforced", &tallies.shadow_ruled))
                }))
            }
        }))
        @if tests.is_empty() {
            (ui::card("A/B test", html! { p.muted { "An " code { "[experiment]" } " in the policy is compared here." } }))
        }
        @for test in tests {
            (ui::card(&format!("A/B test: {test}"), table(&format!("Variants of {test}"), html! {
                @for ((_, variant), decisions) in tallies.variants.iter().filter(|((it, _), _)| it == test) {
                    (row(&format!("Variant {variant}"), decisions))
                }
            })))
        }
    }
}

fn table(label: &str, rows: Markup) -> Markup {
    ui::table(
        label,
        &["Policy", "#Assessments", "#Challenged", "#Blocked"],
        rows,
    )
}

fn row(name: &str, decisions: &Decisions) -> Markup {
    html! { tr {
        td { (name) }
        td.number { (format::count(total(decisions))) }
        @for decision in [Decision::Challenge, Decision::Block] {
            td.number { (format::share(count(decisions, decision), total(decisions))) }
        }
    } }
}
