//! What Kinesic made of a login or a signing, against the account's baseline.

use kinesic_figures::{counted, path, percent};
use maud::{Markup, html};

use super::{banner, families, in_words, panel};
use crate::Kinesic;
use crate::assessment::{Assessment, Decision, Takeover};
use crate::pages::layout;

/// From here a part is named among the reasons.
const UNUSUAL: f64 = 0.5;

pub fn visit(kinesic: &Kinesic, assessment: &Assessment, account: u16) -> Markup {
    let id = &assessment.id;
    let step_up = html! {
        @if assessment.is_stopped() && !assessment.is_confirmed() {
            form.actions method="post" action={ "/visit/" (id) "/confirm" } { button.button { "It was me" } }
        }
    };
    let main = html! {
        (banner(assessment, wording(assessment), step_up))
        div.panels {
            div.column {
                (panel("Against the owner", parts(assessment.takeover.as_ref())))
                @if assessment.evidence.is_some() { (panel("The contract", contract(kinesic, assessment))) }
                @else { (panel("Pointer path", path::figure(&assessment.records))) }
            }
            (panel("Reasons", families::list(assessment)))
        }
        div.actions {
            a.button href={ "/account/" (account) } { "Log in again" }
            a.button.quiet href={ "/account/" (account) "/contract" } { "Sign a contract" }
            a.button.quiet href={ "/account/" (account) "?scripted" } { "Let a script log in" }
        }
    };
    let head = html! { link rel="stylesheet" href="/result.css"; link rel="stylesheet" href="/account.css"; };
    layout("Visit", head, main)
}

fn wording(assessment: &Assessment) -> (&'static str, &'static str) {
    match &assessment.takeover {
        None => (
            "This visit could not be checked.",
            "The form came without a valid token, so the baseline neither judged it nor learned from it.",
        ),
        Some(_) if assessment.is_confirmed() => (
            "Thank you, it was you.",
            "The step-up was reported as passed, so the baseline has learned from this visit.",
        ),
        Some(_) if assessment.decision == Decision::Block => (
            "This visit looks automated.",
            "A site would hold it back. The baseline learns nothing from it, and the owner can still log in.",
        ),
        Some(_) if assessment.is_stopped() => (
            "Is this really you?",
            "A site would now ask for a passkey or a code. Until that is passed, the baseline learns nothing from this visit.",
        ),
        Some(takeover) if takeover.risk.is_none() => (
            "Still learning.",
            "The baseline has learned from this visit, and has seen too few to judge. Log in again.",
        ),
        Some(_) if assessment.decision == Decision::Monitor => (
            "Welcome back, with a note.",
            "The evidence is mixed. A site would let this visit in and keep an eye on it.",
        ),
        Some(_) => (
            "Welcome back.",
            "This visit is like the owner's. Now let someone else try.",
        ),
    }
}

fn parts(takeover: Option<&Takeover>) -> Markup {
    let Some(takeover) = takeover.filter(|it| it.visits > 0) else {
        return html! { p.empty #baseline { "There was nothing to compare with." } };
    };
    let mut parts = Vec::from_iter(&takeover.parts);
    parts.sort_by(|a, b| b.1.total_cmp(a.1));
    html! {
        ul.rows #parts { @for (name, anomaly) in parts { li.row { h3 { (in_words(name)) } (meter(*anomaly)) } } }
        p.hint #baseline {
            "Compared with " (counted(takeover.visits, "earlier visit")) ". "
            @match takeover.risk {
                Some(risk) => { "The takeover risk is " (risk) " of 100." }
                None => "That is too few to count.",
            }
        }
    }
}

fn meter(anomaly: f64) -> Markup {
    let (tone, words) = if anomaly > UNUSUAL {
        ("block", "Unusual")
    } else {
        ("allow", "As usual")
    };
    html! {
        span.leaning.(tone) { (words) }
        svg.meter.(tone) role="img" aria-label=(format!("Anomaly {anomaly:.2}")) {
            rect.track y="4" width="100%" height="8" rx="2" {}
            rect y="4" width=(percent(100.0 * anomaly)) height="8" rx="2" {}
        }
    }
}

fn contract(kinesic: &Kinesic, assessment: &Assessment) -> Markup {
    html! {
        @for tag in &assessment.tags { p #route { "A rule routes it to: " strong { (in_words(tag)) } "." } }
        p { a href={ "/visit/" (assessment.id) "/evidence.jws" } { "Download the signed evidence" } }
        p.hint { "Check it offline with " code { "kinesic evidence verify" } " and the scorer's " a href={ (kinesic.url) "/.well-known/jwks.json" } { "public keys" } "." }
    }
}
