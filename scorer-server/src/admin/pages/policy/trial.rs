//! What a draft would have changed last week.

use maud::{Markup, html};

use crate::admin::AtSite;
use crate::admin::ui::{self, Tone, format};
use crate::replay::{self, Change, Trial};

const EXAMPLES: usize = 8;

pub fn report(cx: &AtSite, trial: &Trial, text: &str) -> Markup {
    if trial.replayed == 0 {
        return ui::notice(
            Tone::Info,
            "The policy is valid. The last 7 days have no assessments to try it on.",
        );
    }
    let size = format::count(trial.replayed);
    ui::card(
        "What this would have changed last week",
        html! {
            p.muted {
                @if trial.is_sample { b { "This is a sample: " } (size) " assessments, spread evenly over the last 7 days." }
                @else { "Tried on every assessment of the last 7 days: " (size) "." }
                " Nothing was applied."
            }
            (figures(trial))
            (caveats(trial, text))
            @if !trial.changes.is_empty() { (examples(cx, trial)) }
        },
    )
}

fn figures(trial: &Trial) -> Markup {
    let count = |wanted: fn(&Change) -> bool| trial.changes.iter().filter(|it| wanted(it)).count();
    let share = |part: usize| format!("{:.1}%", 100.0 * part as f64 / trial.replayed as f64);
    let (stopped, freed) = (count(Change::stops), count(Change::frees));
    let honest = count(|it| it.stops() && it.is_fraud == Some(false));
    let frauds = count(|it| it.frees() && it.is_fraud == Some(true));
    let rate = share((trial.stopped + stopped).saturating_sub(freed));
    html! { div.grid {
        (ui::stat("Changed", &format::count(trial.changes.len()), &format!("{} of those tried", share(trial.changes.len()))))
        (ui::stat("Newly stopped", &format::count(stopped), &format!("{honest} labelled legitimate")))
        (ui::stat("Newly let through", &format::count(freed), &format!("{frauds} labelled fraud")))
        (ui::stat("Stopped in all", &rate, &format!("It was {}", share(trial.stopped))))
    } }
}

fn caveats(trial: &Trial, text: &str) -> Markup {
    html! {
        @if trial.reweighed > 0 {
            (ui::notice(Tone::Info, format!("Other weights change the risk itself, which is estimated for {} of these.", format::count(trial.reweighed))))
        }
        @if replay::needs_unstored_facts(text) {
            (ui::notice(Tone::Warn, html! {
                "Assessments do not keep " code { "country" } ", " code { "account_state" } " or " code { "accounts.stem_*" }
                ", so rules that need them match nothing here."
            }))
        }
    }
}

fn examples(cx: &AtSite, trial: &Trial) -> Markup {
    let headings = [
        "Latest changes",
        "Action",
        "Risk",
        "Was",
        "Would be",
        "Decided by",
    ];
    ui::table(
        "Latest changes",
        &headings,
        html! {
            @for it in trial.changes.iter().rev().take(EXAMPLES) {
                tr {
                    td { (format::ago(it.time_unix_ms, cx.now_unix_ms)) small.clip { (it.id) } }
                    td { bdi.clip { (it.action.as_deref().unwrap_or("–")) } }
                    td { (ui::risk(it.risk)) }
                    td { (ui::decision(it.was)) }
                    td { (ui::decision(it.would_be)) }
                    td { bdi.clip { (it.decided_by) } }
                }
            }
        },
    )
}
