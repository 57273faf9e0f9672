//! Each family's evidence, with its reasons.

use std::collections::BTreeSet;

use maud::{Markup, html};

use super::{in_words, percent};
use crate::assessment::Assessment;

/// Evidence that fills half of the meter.
const FULL_EVIDENCE: f64 = 6.0;
const SLIGHT_EVIDENCE: f64 = 0.25;

pub fn list(assessment: &Assessment) -> Markup {
    let evidence = |name: &str| assessment.families.get(name).map(|family| family.evidence);
    let with_reasons = assessment.reasons.iter().map(|reason| &reason.family);
    let mut names = Vec::from_iter(BTreeSet::from_iter(
        assessment.families.keys().chain(with_reasons),
    ));
    let strength = |name: &str| evidence(name).map_or(f64::MAX, f64::abs);
    names.sort_by(|a, b| strength(b).total_cmp(&strength(a)));
    html! {
        @if names.is_empty() { p.empty { "There was nothing to measure." } }
        ul.rows #families {
            @for name in names {
                li {
                    div.row { h3 { (in_words(name)) } @if let Some(evidence) = evidence(name) { (meter(evidence)) } }
                    @for reason in assessment.reasons.iter().filter(|r| r.family == *name) {
                        p.reason { (reason.message) " " code { (reason.code) } }
                    }
                }
            }
        }
        p.hint { "A bar to the left speaks for a person, and to the right for automation. What could not be measured counts for neither." }
    }
}

fn meter(evidence: f64) -> Markup {
    let width = 50.0 * (evidence.abs() / FULL_EVIDENCE).min(1.0);
    let (tone, words, left) = match evidence {
        _ if evidence < -SLIGHT_EVIDENCE => ("allow", "Like a person", 50.0 - width),
        _ if evidence > SLIGHT_EVIDENCE => ("block", "Like automation", 50.0),
        _ => ("neutral", "Neutral", 50.0 - width / 2.0),
    };
    html! {
        span.leaning.(tone) { (words) }
        svg.meter.(tone) aria-hidden="true" {
            rect.track y="4" width="100%" height="8" rx="2" {}
            rect x=(percent(left)) y="4" width=(percent(width)) height="8" {}
            line x1="50%" x2="50%" y2="16" {}
        }
    }
}
