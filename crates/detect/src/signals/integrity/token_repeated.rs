//! One recording that pays for many submissions.

use kinesic_wire::Record;

use crate::Family;
use crate::signals::{Nature, Signal};
use crate::stats::ramp;
use crate::visit::Visit;

pub const SIGNAL: Signal = Signal {
    code: "token_repeated",
    family: Family::Integrity,
    message: "This visit has already been used for other submissions.",
    nature: Nature::Telling,
    weight: 7.0,
    measure,
};

/// A double click makes one token with nothing new behind it, and a person who keeps correcting a
/// field makes several that each follow an edit. Both are free.
fn measure(visit: &Visit<'_>) -> Option<f32> {
    let mut made_ms = visit.facts.earlier_tokens_ms.clone();
    let earlier = Some(made_ms.len()).filter(|earlier| *earlier > 0)?;
    made_ms.push(visit.all.made_ms);
    made_ms.sort_unstable();
    let unearned = made_ms
        .array_windows()
        .filter(|[since_ms, until_ms]| !worked_between(visit, *since_ms, *until_ms));
    Some(ramp(unearned.count() as f32, 1.0, 2.5).max(ramp(earlier as f32, 6.0, 11.0)))
}

/// Whether a hand did anything, such as ticking a box, beyond submitting again.
fn worked_between(visit: &Visit<'_>, since_ms: u32, until_ms: u32) -> bool {
    let between = |record: &&Record| {
        record
            .span_ms()
            .is_some_and(|(start_ms, end_ms)| end_ms > since_ms && start_ms <= until_ms)
    };
    let actions = visit
        .all
        .records
        .iter()
        .filter(between)
        .map(|record| match record {
            Record::Keys(run) if run.untrusted == 0 => run.keys.len(),
            Record::SecretKeys(keys) if !keys.untrusted => keys.keys.into(),
            Record::Click(click) => usize::from(!click.untrusted),
            Record::Fill(fill) => usize::from(fill.method != kinesic_wire::record::Method::Script),
            _ => 0,
        });
    // The earlier submit's own click or key may end after its token was made.
    actions.sum::<usize>() >= 2
}
