//! Decisions over time, as a table from which `browser/chart.ts` draws.

use std::collections::BTreeMap;

use kinesic_detect::Decision::{self, Allow, Block, Challenge, Monitor};
use kinesic_store::Decisions;
use maud::{Markup, html};

use super::count;
use crate::admin::pages::period::Period;
use crate::admin::ui::{self, format};

const DECISIONS: [Decision; 4] = [Allow, Monitor, Challenge, Block];

pub fn card(period: Period, hours: &BTreeMap<u64, Decisions>, now_unix_ms: u64) -> Markup {
    let rows = html! { @for start in period.starts(now_unix_ms) { tr {
        td { (format::time(start)) }
        @for decision in DECISIONS {
            @let hours = hours.range(start..start + period.step_ms);
            @let sum: u64 = hours.map(|(_, it)| count(it, decision)).sum();
            td.number { data value=(sum) { (format::count(sum)) } }
        }
    } } };
    let headings = ["From", "#Allow", "#Monitor", "#Challenge", "#Block"];
    ui::card(
        "Decisions",
        html! {
            div.chart {}
            details.numbers open { summary { "As a table" } (ui::table("Decisions over time", &headings, rows)) }
        },
    )
}
