//! Each field's input method.

use maud::{Markup, html};

use crate::assessment::Assessment;
use crate::fields::{FIELDS, FieldOrder};

pub fn list(assessment: &Assessment, order: &FieldOrder) -> Markup {
    html! {
        dl.rows #methods {
            @for field in &FIELDS {
                @let methods = order.number_of(field).map(|it| assessment.records.methods(it)).unwrap_or_default();
                div.row {
                    dt { (field.label) }
                    dd {
                        @if methods.is_empty() { span.hint { "No input seen" } }
                        @for method in methods { span.chip { (method) } }
                    }
                }
            }
        }
    }
}
