//! Typed characters that no key accounts for.

use kinesic_wire::record::Method;

use crate::Family;
use crate::signals::{Nature, Signal};
use crate::stats::flag;
use crate::visit::Visit;

pub const SIGNAL: Signal = Signal {
    code: "records_keys_mismatch",
    family: Family::Integrity,
    message: "More characters were typed than keys were pressed.",
    nature: Nature::Telling,
    weight: 7.0,
    measure,
};

/// The collector calls an input typed only when a key came just before it. A trace may hold no keys.
fn measure(visit: &Visit<'_>) -> Option<f32> {
    // A key that is held for seconds repeats more often than its run records.
    let held = visit.key_runs.iter().any(|run| run.repeats > 0);
    if !visit.all.complete || visit.environment.is_none() || held {
        return None;
    }
    let typed = visit
        .fills
        .iter()
        .filter(|fill| fill.method == Method::Typed && !fill.secret);
    let inputs = typed
        .map(|fill| usize::from(fill.inputs))
        .reduce(usize::saturating_add)?;
    let keys: usize = visit.key_runs.iter().map(|run| run.keys.len()).sum();
    Some(flag(inputs > keys + 4))
}
