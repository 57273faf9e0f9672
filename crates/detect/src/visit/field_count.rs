//! Tells a login's fields from a whole form's.

use std::collections::BTreeSet;

use kinesic_wire::Record;
use kinesic_wire::record::FieldId;

use super::Visit;

/// Some of a visit's fields. A password, its confirmation and a one-time code count as one.
pub struct FieldCount {
    /// Those that are not secret. A login has one at most.
    pub plain: usize,
    pub total: usize,
}

impl FieldCount {
    pub fn of(fields: impl Iterator<Item = Option<FieldId>>, visit: &Visit<'_>) -> Self {
        let is_secret = |field: &Option<FieldId>| {
            (visit.all.records.iter()).any(
                |record| matches!(record, Record::SecretKeys(keys) if Some(keys.field) == *field),
            )
        };
        let fields = BTreeSet::from_iter(fields);
        let plain = fields.iter().filter(|field| !is_secret(field)).count();
        Self {
            plain,
            total: plain + usize::from(plain < fields.len()),
        }
    }
}
