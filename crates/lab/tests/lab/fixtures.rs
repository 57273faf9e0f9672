//! Generated visits, and the shipped model's verdict on them.

use std::sync::LazyLock;

use kinesic_detect::{Facts, Model, Verdict, judge};
use kinesic_lab::gym::{Family, lookalikes};
use kinesic_lab::replay::extract;
use kinesic_lab::rng::SeededRng;
use kinesic_lab::trace::Trace;
use kinesic_wire::VisitRecords;

pub static MODEL: LazyLock<Model> = LazyLock::new(|| Model::shipped().unwrap());

/// A generated stand-in, not a recording.
pub fn person_like(index: usize) -> Trace {
    Family::PersonLike.generate(7, index)
}

pub fn lookalike(name: &str, index: usize) -> Trace {
    let kind = lookalikes::with_held_out().find(|kind| kind.name == name);
    (kind.unwrap()).apply(&person_like(index), &mut SeededRng::new(index as u64, name))
}

pub fn verdict(trace: &Trace) -> Verdict {
    verdict_on(&extract(trace), &Facts::default())
}

pub fn verdict_on(records: &VisitRecords, facts: &Facts) -> Verdict {
    judge(records, facts, &MODEL)
}

pub fn gives(verdict: &Verdict, code: &str) -> bool {
    verdict.reasons.iter().any(|reason| reason.code == code)
}
