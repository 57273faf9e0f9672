//! Each field's input method.

use maud::{Markup, html};

use super::in_words;
use crate::assessment::{Assessment, Fill};
use crate::fields::{FIELDS, FieldOrder};

pub fn list(assessment: &Assessment, order: &FieldOrder) -> Markup {
    let fills = assessment.all(|record| &record.fill);
    html! {
        dl.rows #methods {
            @for field in &FIELDS {
                @let methods = methods(&fills, order.number_of(field));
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

/// In order of first use.
fn methods(fills: &[&Fill], field: Option<usize>) -> Vec<String> {
    let mut methods = Vec::new();
    for fill in fills.iter().filter(|fill| Some(fill.field) == field) {
        let words = match fill.method.as_str() {
            "composed" => "On-screen keyboard or IME".into(),
            "inserted" => "Inserted without keys".into(),
            "autofill" => "Browser autofill".into(),
            "manager" => "Password manager".into(),
            "script" => "Script or extension".into(),
            other => in_words(other),
        };
        if !methods.contains(&words) {
            methods.push(words);
        }
    }
    methods
}
