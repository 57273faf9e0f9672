//! What a draft would have changed last week.

use kinesic_engine::outcome::Label;
use kinesic_engine::trial::{Change, Trial};
use maud::{Markup, html};

use crate::admin::AtSite;
use crate::admin::ui::{self, Tone, format};
use crate::trial::LastWeek;

const EXAMPLES: usize = 8;

pub fn report(cx: &AtSite, week: &LastWeek) -> Markup {
    let trial = &week.trial;
    if trial.tried == 0 {
        return ui::notice(
            Tone::Info,
            "The policy is valid. The last 7 days have no assessments to try it on.",
        );
    }
    let size = format::count(trial.tried);
    ui::card(
        "What this would have changed last week",
        html! {
            p.muted {
                @if week.is_sample { b { "This is a sample: " } (size) " assessments, spread evenly over the last 7 days." }
                @else { "Tried on every assessment of the last 7 days: " (size) "." }
                " Nothing was applied."
            }
            (figures(trial, &week.labels))
            @if trial.incomplete > 0 { (ui::notice(Tone::Info, format!(
                "{} of the week's assessments were stored by an earlier version, or have lost their address or records. \
                 They are tried on what is left of them, or left out if that does not explain their decision.",
                format::count(trial.incomplete),
            ))) }
            @if !trial.changes.is_empty() { (examples(cx, trial)) }
        },
    )
}

fn figures(trial: &Trial, labels: &[Option<Label>]) -> Markup {
    let count = |wanted: fn(&Change) -> bool| trial.changes.iter().filter(|it| wanted(it)).count();
    let share = |part: usize| format!("{:.1}%", 100.0 * part as f64 / trial.tried as f64);
    let (stopped, freed) = (count(Change::stops), count(Change::frees));
    let labelled =
        || (trial.changes.iter().zip(labels)).filter_map(|(it, label)| Some((it, (*label)?)));
    let honest = labelled()
        .filter(|(it, label)| it.stops() && *label != Label::Fraud)
        .count();
    let frauds = labelled()
        .filter(|(it, label)| it.frees() && *label == Label::Fraud)
        .count();
    let rate = share((trial.stopped + stopped).saturating_sub(freed));
    html! { div.grid {
        (ui::stat("Changed", &format::count(trial.changes.len()), &format!("{} of those tried", share(trial.changes.len()))))
        (ui::stat("Newly stopped", &format::count(stopped), &format!("{honest} labelled legitimate")))
        (ui::stat("Newly let through", &format::count(freed), &format!("{frauds} labelled fraud")))
        (ui::stat("Stopped in all", &rate, &format!("It was {}", share(trial.stopped))))
    } }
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
                    td { (format::ago(it.assessment.time_unix_ms, cx.now_unix_ms)) small.clip { (it.assessment.id) } }
                    td { bdi.clip { (it.assessment.action.as_deref().unwrap_or("–")) } }
                    td { (ui::risk(it.risk)) }
                    td { (ui::decision(it.was)) }
                    td { (ui::decision(it.would_be)) }
                    td { bdi.clip { (it.decided_by) } }
                }
            }
        },
    )
}
