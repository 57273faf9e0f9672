//! The `[takeover]` section.

use kinesic_detect::baseline::Weights;

use super::values::{Item, Reader};

/// `None` unless baselines are on.
pub fn settings(reader: &mut Reader<'_>, item: &Item<'_>) -> Option<Weights> {
    let table = reader.table(item)?;
    reader.only(table, &["enabled", "weights"]);
    let enabled = (reader.required(item, "enabled")).and_then(|it| reader.flag(it));
    let weights = table.get("weights").and_then(|it| weights(reader, it));
    enabled?.then(|| weights.unwrap_or_default())
}

fn weights(reader: &mut Reader<'_>, item: &Item<'_>) -> Option<Weights> {
    let table = reader.table(item)?;
    reader.only(table, &["typing", "cadence", "geography", "device"]);
    let usual = Weights::default();
    let mut weight = |key| table.get(key).and_then(|it| reader.number(it, 0.0..=100.0));
    Some(Weights {
        typing: weight("typing").unwrap_or(usual.typing),
        cadence: weight("cadence").unwrap_or(usual.cadence),
        geography: weight("geography").unwrap_or(usual.geography),
        device: weight("device").unwrap_or(usual.device),
    })
}
