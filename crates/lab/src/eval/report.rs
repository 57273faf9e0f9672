//! The results as one HTML file that needs nothing else.

use kinesic_detect::{Model, combine, signals};
use maud::{DOCTYPE, Markup, PreEscaped, html};

use super::{Outcome, Section, Tally, charts, table};

const CHARTED: [Section; 5] = [
    Section::Tools,
    Section::HumanisedBots,
    Section::PointerAlone,
    Section::KeysAlone,
    Section::CapturedBots,
];
const FIRING: [(&str, &[Section]); 4] = [
    ("People", &[Section::People]),
    ("Lookalikes", &[Section::Lookalikes]),
    ("Plain bots", &[Section::PlainBots]),
    (
        "Humanised bots",
        &[
            Section::HumanisedBots,
            Section::PointerAlone,
            Section::KeysAlone,
            Section::CapturedBots,
            Section::Tools,
        ],
    ),
];

pub fn render(tallies: &[Tally], model: &Model) -> String {
    let page = html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width, initial-scale=1";
                title { "Kinesic evaluation" }
                style { (PreEscaped(include_str!("report.css"))) }
            }
            body { main {
                h1 { "Kinesic evaluation" }
                p {
                    "Model " code { (model.version()) } ", at the default tiers. Stopped means challenged or blocked. "
                    "The people were held out from fitting. Generated bots are labelled by construction."
                }
                (curves(tallies))
                (results(tallies))
                (firing(tallies))
            } }
        }
    };
    page.into_string()
}

fn curves(tallies: &[Tally]) -> Markup {
    let people = outcomes(tallies, &[Section::People]);
    let charted = CHARTED.map(|section| (section, outcomes(tallies, &[section])));
    html! {
        h2 { "ROC curves and risk" }
        @if people.is_empty() {
            p { "These need recorded people, and none were given." }
        } @else {
            p { span.people { "People" } " against " span.bots { "bots" } ". The dot marks the default challenge tier." }
            @for (section, bots) in charted.iter().filter(|(_, bots)| !bots.is_empty()) {
                h3 { (section.title()) }
                div.charts {
                    @for (name, chart) in [("ROC curve", charts::roc(&people, bots)), ("Histogram of risk", charts::histogram(&people, bots))] {
                        @match chart {
                            Ok(svg) => div role="img" aria-label=(name) { (PreEscaped(svg)) },
                            Err(error) => p { "The chart could not be drawn: " (error) },
                        }
                    }
                }
            }
        }
    }
}

fn results(tallies: &[Tally]) -> Markup {
    html! {
        h2 { "Results" }
        @for (title, rows) in table::sections(tallies) {
            h3 { (title) }
            table {
                tr { @for column in table::COLUMNS { th { (column) } } }
                @for row in rows { tr { @for cell in row { td { (cell) } } } }
            }
        }
    }
}

fn firing(tallies: &[Tally]) -> Markup {
    let groups = FIRING.map(|(_, sections)| outcomes(tallies, sections));
    let rate = |outcomes: &[&Outcome], code| {
        let fired = outcomes
            .iter()
            .filter(|outcome| outcome.fired.contains(&code))
            .count();
        if fired == 0 {
            "–".into()
        } else {
            format!("{:.2}%", 100.0 * fired as f64 / outcomes.len() as f64)
        }
    };
    html! {
        h2 { "How often each signal gave a reason" }
        p { "Traces hold no network, email or account facts, and recordings no browser, so signals about those stay quiet here." }
        table {
            tr { th { "Signal" } @for (name, _) in FIRING { th { (name) } } }
            @for code in signals::all().map(|signal| signal.code).chain([combine::UNKNOWN.code]) {
                tr { td { code { (code) } } @for group in &groups { td { (rate(group, code)) } } }
            }
        }
    }
}

fn outcomes<'a>(tallies: &'a [Tally], sections: &[Section]) -> Vec<&'a Outcome> {
    let chosen = tallies
        .iter()
        .filter(|tally| !tally.left_out && sections.contains(&tally.section));
    chosen.flat_map(|tally| &tally.outcomes).collect()
}
