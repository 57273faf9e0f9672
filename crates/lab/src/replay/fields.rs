//! Numbers a trace's fields as the collector numbers a page's.

use std::collections::HashMap;

use kinesic_features::{Field, is_secret_type};
use kinesic_wire::record::FieldId;

use crate::trace::TraceEvent;

#[derive(Default)]
pub struct Fields<'a> {
    /// `None` for a control that takes no text.
    known: HashMap<&'a str, Option<Field>>,
    numbered: u8,
}

impl<'a> Fields<'a> {
    /// A field's type need be stated only once, and "show password" does not end its secrecy.
    pub fn of(&mut self, event: &'a TraceEvent) -> Option<Field> {
        let field_type = event.field_type.as_deref();
        let name = event.field.as_deref().or(field_type)?;
        let field_type = field_type.unwrap_or_default().to_ascii_lowercase();
        let known = self.known.entry(name);
        if !takes_text(&field_type) {
            known.insert_entry(None);
            return None;
        }
        let field = known.or_insert_with(|| {
            let id = FieldId(self.numbered);
            self.numbered = self.numbered.saturating_add(1);
            Some(Field { id, secret: false })
        });
        field.as_mut()?.secret |= field_type.split_whitespace().any(is_secret_type);
        *field
    }
}

fn takes_text(field_type: &str) -> bool {
    const CONTROLS: &str = "button checkbox color date datetime-local file hidden image month radio \
        range reset select select-multiple select-one submit time week";
    !CONTROLS.split(' ').any(|control| control == field_type)
}
