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

/// A person who keeps correcting a field makes several tokens that each follow an edit, and those
/// are free. An impatient one clicks again and again, which costs little. A token with nothing at
/// all behind it is free only once. Sheer number counts too. In one customer's routine it does
/// not, and one click is enough.
fn measure(visit: &Visit<'_>) -> Option<f32> {
    let mut made_ms = visit.facts.earlier_tokens_ms.clone();
    let earlier = Some(made_ms.len()).filter(|earlier| *earlier > 0)?;
    let counted = earlier.saturating_sub(visit.facts.routine_tokens);
    made_ms.push(visit.all.made_ms);
    made_ms.sort_unstable();
    // A routine can outlast the room for its records, of which the oldest go first.
    if counted == 0
        && !visit.all.complete
        && let Some(kept_ms) = first_action_ms(visit)
    {
        made_ms.retain(|made_ms| *made_ms >= kept_ms);
    }
    let cost = |[since_ms, until_ms]: &[u32; 2]| match actions_between(visit, *since_ms, *until_ms)
    {
        0 => 1.0,
        1 if counted > 0 => 0.4,
        _ => 0.0,
    };
    let unearned = made_ms.array_windows().map(cost).sum();
    Some(ramp(unearned, 1.0, 2.5).max(ramp(counted as f32, 6.0, 11.0)))
}

fn first_action_ms(visit: &Visit<'_>) -> Option<u32> {
    let acts = (visit.all.records.iter()).filter(|record| actions(record, 0) > 0);
    acts.filter_map(|record| Some(record.span_ms()?.0)).min()
}

fn actions_between(visit: &Visit<'_>, since_ms: u32, until_ms: u32) -> usize {
    let between = |record: &&Record| {
        record
            .span_ms()
            .is_some_and(|(start_ms, end_ms)| end_ms > since_ms && start_ms <= until_ms)
    };
    let records = visit.all.records.iter().filter(between);
    records.map(|record| actions(record, since_ms)).sum()
}

fn actions(record: &Record, since_ms: u32) -> usize {
    match record {
        Record::Keys(run) if run.untrusted == 0 => run.keys.len(),
        Record::SecretKeys(keys) if !keys.untrusted => keys.keys.into(),
        Record::Click(click) => usize::from(!click.untrusted && click.at_ms > since_ms),
        // A press on a pad leaves no click.
        Record::SignatureStroke(it) => usize::from(!it.untrusted && it.start_ms > since_ms),
        Record::Fill(fill) => usize::from(fill.method != kinesic_wire::record::Method::Script),
        _ => 0,
    }
}
