//! Scripts in the page that spell out a form, key by key.

use kinesic_wire::Record;
use kinesic_wire::record::{FieldId, Method};

use crate::Family;
use crate::signals::{Nature, Signal};
use crate::stats::flag;
use crate::visit::{FieldCount, Visit};

pub const SIGNAL: Signal = Signal {
    code: "input_script_typed",
    family: Family::InputMethod,
    message: "A script typed out more fields, key by key, than a login has.",
    nature: Nature::Telling,
    weight: 7.0,
    measure,
};

/// A password manager sends a key or two to wake a field's validation.
const MIN_KEYS: usize = 4;
/// A keyboard drawn by the page, a mask or an input method in the page answers each real press.
const MAX_KEYS_PER_PRESS: usize = 3;

fn measure(visit: &Visit<'_>) -> Option<f32> {
    let (mut scripted, mut presses) = (Vec::new(), 0);
    for record in &visit.all.records {
        match record {
            Record::Keys(run) => {
                let characters = run.keys.iter().filter(|key| key.class.is_character());
                scripted.push((run.field, characters.count().min(run.untrusted.into())));
                presses += run.keys.len().saturating_sub(run.untrusted.into());
            }
            Record::SecretKeys(keys) if keys.untrusted => {
                scripted.push((Some(keys.field), keys.keys.into()));
            }
            Record::SecretKeys(keys) => presses += usize::from(keys.keys),
            Record::Click(click) if !click.untrusted => presses += 1,
            _ => {}
        }
    }
    scripted.retain(|(field, keys)| *keys >= MIN_KEYS && !is_managed(*field, visit));
    let keys: usize = scripted.iter().map(|(_, keys)| keys).sum();
    let fields = FieldCount::of(scripted.iter().map(|(field, _)| *field), visit);
    (keys > 0).then(|| flag(fields.plain >= 2 && keys > MAX_KEYS_PER_PRESS * presses))
}

fn is_managed(field: Option<FieldId>, visit: &Visit<'_>) -> bool {
    (visit.fills.iter()).any(|fill| Some(fill.field) == field && fill.method == Method::Manager)
}
