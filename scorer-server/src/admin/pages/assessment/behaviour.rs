//! What the visitor did in the page.

use std::collections::BTreeSet;

use kinesic_engine::AssessmentRecord;
use kinesic_figures::{Records, path, rhythm};
use maud::{Markup, html};

use crate::admin::ui::{self, Tone};
use crate::http::Problem;

pub fn cards(record: &AssessmentRecord) -> Result<Markup, Problem> {
    let visit = record.visit().unwrap_or_default();
    if visit.records.is_empty() {
        let why = "There are no records: the token was refused, or they have expired.";
        return Ok(ui::card("Behaviour", html! { p.muted { (why) } }));
    }
    let records = serde_json::to_value(&visit.records).and_then(serde_json::from_value);
    let records: Records = records.map_err(Problem::internal)?;
    Ok(html! {
        (ui::card("Pointer path", path::figure(&records)))
        (ui::card("Typing rhythm", rhythm::figure(&records)))
        (ui::card("Input methods", methods(&records)))
    })
}

fn methods(records: &Records) -> Markup {
    let fills = records.all(|record| &record.fill);
    let fields = BTreeSet::from_iter(fills.iter().map(|fill| fill.field));
    html! { @if fields.is_empty() { p.muted { "No field was filled." } } @else {
        ul.rows { @for field in fields { li {
            span { "Field " (field + 1) }
            span.row { @for method in records.methods(field) { (ui::badge(Tone::Neutral, method)) } }
        } } }
    } }
}
