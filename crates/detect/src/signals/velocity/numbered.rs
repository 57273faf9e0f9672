//! Mailboxes that differ only in a number.

use super::HEARSAY;
use crate::Family;
use crate::facts::{Email, Other, Seen};
use crate::signals::{Nature, Signal};
use crate::stats::ramp;
use crate::visit::Visit;

pub const SIGNAL: Signal = Signal {
    code: "mailbox_numbered",
    family: Family::Velocity,
    message: "The mailbox is one of a run that differ only in a number.",
    nature: Nature::Telling,
    weight: 5.0,
    measure,
};

/// A big provider has many unrelated Johns, so a run needs more than the name in common.
fn measure(visit: &Visit<'_>) -> Option<f32> {
    let history = visit.facts.history.as_ref()?;
    let stem = history.stem.as_ref()?;
    if is_issued_id(visit.facts.email.as_ref()?, history.marks.number) {
        return None;
    }
    let run = |related: &dyn Fn(&Other) -> bool| {
        stem.majority(|other| !other.same_mailbox && related(other))
    };
    let reach = 3 * stem.tally.week.min(10);
    let is_near = |other: &Other| follows(history.marks.number, other.marks.number, reach);
    let in_sequence = run(&|other| is_near(other) && other.is_tied());
    let in_one_place = run(&|other| other.same_subnet && other.same_traits);
    let on_one_device = run(&|other| other.same_traits && !other.marks.number.is_some_and(is_year));
    let is_rare = |traits: &Seen| traits.tally.week as usize <= 2 * on_one_device;
    let on_one_rare_device =
        on_one_device * usize::from(history.traits.as_ref().is_some_and(is_rare));
    let longest = in_sequence.max(in_one_place).max(on_one_rare_device);
    let strength = |length: usize| ramp(length as f32, 2.0, 4.0);
    Some(strength(longest).max(HEARSAY * strength(run(&is_near))))
}

fn follows(own: Option<u32>, other: Option<u32>, reach: u32) -> bool {
    own.zip(other).is_some_and(|(own, other)| {
        own.abs_diff(other) <= reach && !(is_year(own) && is_year(other))
    })
}

/// Namesakes add their year of birth, and those lie close together.
fn is_year(number: u32) -> bool {
    matches!(number, 60..=99 | 1940..=2039)
}

/// Schools and employers number their people: `s104233@…`, `pupil12@….edu`.
fn is_issued_id(email: &Email, number: Option<u32>) -> bool {
    let Some((name, domain)) = email
        .canonical
        .as_deref()
        .and_then(|text| text.rsplit_once('@'))
    else {
        return false;
    };
    let is_school =
        (domain.split('.').skip(1)).any(|label| matches!(label, "edu" | "ac" | "k12" | "sch"));
    let is_code = name.chars().filter(|c| c.is_alphabetic()).count() <= 3 && number >= Some(1000);
    !email.is_public_provider() && !email.is_throwaway() && (is_school || is_code)
}
