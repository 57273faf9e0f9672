//! How unlike its account's owner a visit was, and what it signed.

use std::collections::BTreeMap;

use kinesic_detect::baseline::Dimension;
use kinesic_detect::facts::Transaction;
use kinesic_engine::AssessmentRecord;
use maud::{Markup, html};
use serde_json::json;

use crate::admin::ui::{self, Tone, format};

pub fn cards(record: &AssessmentRecord) -> Markup {
    html! {
        @if let Some(it) = &record.takeover { (ui::card("Takeover", parts(it.risk, &it.parts))) }
        @if let Some(it) = &record.facts.transaction { (ui::card("Transaction", transaction(it))) }
    }
}

/// The risk, and each part's anomaly.
pub fn parts(risk: Option<u8>, parts: &BTreeMap<Dimension, f64>) -> Markup {
    let risk = risk.map_or_else(|| ui::badge(Tone::Neutral, "Still learning"), ui::risk);
    html! { dl.facts {
        div { dt { "Risk" } dd { (risk) } }
        @for (part, anomaly) in parts { div {
            dt { (format::sentence(json!(part).as_str().unwrap_or_default())) }
            dd { span.risk.neutral { b { (format!("{anomaly:.2}")) } progress value=(anomaly) aria-hidden="true" {} } }
        } }
    } }
}

fn transaction(it: &Transaction) -> Markup {
    let text = |text: &Option<String>| text.as_deref().map(ui::foreign);
    let value = |value| html! { (value) " " (it.currency.as_deref().unwrap_or_default()) };
    ui::facts(&[
        ("Id", text(&it.id)),
        ("Value", it.value.map(value)),
        ("Document", text(&it.document_type)),
        ("Approver", text(&it.approver)),
    ])
}
