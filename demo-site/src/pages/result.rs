//! What Kinesic made of one signup. It describes the visit, and never the visitor.

mod families;
mod methods;
mod visit;

use kinesic_figures::{path, percent, rhythm};
use maud::{Markup, html};

pub use self::visit::visit;
use super::{layout, script_button};
use crate::assessment::{Assessment, Decision};
use crate::fields::FieldOrder;

/// The default tiers: each decision, its name, and the risks where it starts and ends.
const TIERS: [(Decision, &str, u8, u8); 4] = [
    (Decision::Allow, "allow", 0, 20),
    (Decision::Monitor, "monitor", 20, 50),
    (Decision::Challenge, "challenge", 50, 80),
    (Decision::Block, "block", 80, 100),
];

pub fn result(assessment: &Assessment, order: &FieldOrder) -> Markup {
    let main = html! {
        (verdict(assessment))
        div.panels {
            div.column {
                (panel("Reasons", families::list(assessment)))
                (panel("How each field was filled", methods::list(assessment, order)))
            }
            div.column {
                (panel("Pointer path", path::figure(&assessment.records)))
                (panel("Typing rhythm", rhythm::figure(&assessment.records)))
            }
        }
        div.actions { a.button.quiet[assessment.puzzle().is_some()] href="/" { "Start over" } (script_button()) }
    };
    layout(
        "Result",
        html! { link rel="stylesheet" href="/result.css"; },
        main,
    )
}

fn verdict(assessment: &Assessment) -> Markup {
    let next = html! {
        @if let Some(email) = &assessment.email { p.hint { "Signup for " bdi { (email) } } }
        @if assessment.puzzle().is_some() {
            div.actions { a.button href={ "/retry/" (assessment.id) } { "Continue" } }
        }
    };
    banner(assessment, wording(assessment), next)
}

fn banner(assessment: &Assessment, (headline, advice): (&str, &str), next: Markup) -> Markup {
    let tier = TIERS.iter().find(|tier| tier.0 == assessment.decision);
    let decision = tier.map_or("", |tier| tier.1);
    html! {
        section.verdict.(decision) {
            div {
                h1 { (headline) }
                p.lead { (advice) }
                (next)
            }
            div {
                dl.score {
                    div { dt { "Risk" } dd { span #risk { (assessment.risk) } small { " / 100" } } }
                    div { dt { "Decision" } dd #decision { (decision) } }
                }
                (scale(assessment))
            }
        }
    }
}

fn wording(assessment: &Assessment) -> (&'static str, &'static str) {
    if assessment.token.error.is_some() {
        let advice = "The form came without a valid token, as it does when scripts are blocked or a page is sent twice.";
        return ("This visit could not be checked.", advice);
    }
    if assessment.work.as_ref().is_some_and(|work| work.accepted) {
        let advice = "Thank you for trying again. The risk is still that of the visit, but your browser did its check, so a site would create the account.";
        return ("Welcome in.", advice);
    }
    match assessment.decision {
        Decision::Allow => (
            "Welcome in.",
            "Nothing here calls for a second look. A site would create the account.",
        ),
        Decision::Monitor => (
            "Welcome in, with a note.",
            "The evidence is mixed. A site would create the account and keep an eye on it.",
        ),
        Decision::Challenge => (
            "One more step.",
            "We could not confirm this signup yet, which can happen to anyone. Send the form once more, and your browser will do a short check by itself.",
        ),
        Decision::Block => (
            "This visit looks automated.",
            "The signs of automation are strong. A site would hold this signup back.",
        ),
    }
}

fn scale(assessment: &Assessment) -> Markup {
    html! {
        svg.scale aria-hidden="true" {
            @for (decision, name, from, to) in TIERS {
                g.(name).current[decision == assessment.decision] {
                    rect x=(percent(from)) y="8" width=(percent(f64::from(to - from) - 0.6)) height="8" rx="2" {}
                    text x=(percent(from)) y="40" { (name) }
                }
            }
            circle cx=(percent(assessment.risk)) cy="12" r="8" {}
        }
    }
}

fn panel(title: &str, content: Markup) -> Markup {
    html! { section.card { h2 { (title) } (content) } }
}

/// A name from the API, such as `input_method`, as a heading.
fn in_words(name: &str) -> String {
    let mut letters = name.chars().map(|c| if c == '_' { ' ' } else { c });
    let first = letters.next().map(|c| c.to_ascii_uppercase());
    first.into_iter().chain(letters).collect()
}
