//! Draws each key's interval and hold time.

use maud::{Markup, html};

use crate::records::{Key, Records};
use crate::{counted, percent};

const TOP_MS: u16 = 500;
const MAX_KEYS: usize = 80;
/// So that a few keys do not become a few slabs.
const MIN_SLOTS: usize = 32;

pub fn figure(records: &Records) -> Markup {
    let runs = records.all(|record| &record.keys);
    let keys = Vec::from_iter(runs.iter().flat_map(|run| &run.keys));
    html! {
        @if keys.is_empty() {
            p.empty { "No keys were seen outside the password." }
        } @else {
            (chart(&keys))
        }
        @if let Some(secret) = records.all(|record| &record.secret_keys).last() {
            p.hint { "The password is not drawn. Only a summary left the page: about " (secret.gap_ms) " ms a key." }
        }
    }
}

fn chart(keys: &[&Key]) -> Markup {
    let summary = summary(keys);
    let slot = 100.0 / keys.len().clamp(MIN_SLOTS, MAX_KEYS) as f64;
    let bar = |class: &str, index: usize, ms: u16, from: f64| {
        html! {
            rect.(class) x=(percent((index as f64 + from) * slot)) y=(percent(100.0 - height(ms)))
                width=(percent(0.38 * slot)) height=(percent(height(ms))) {}
        }
    };
    html! {
        figure #rhythm {
            svg.bars role="img" aria-label=(summary) {
                @for ms in [0, 200, 400] {
                    @let y = percent(100.0 - height(ms));
                    line x2="100%" y1=(y) y2=(y) {}
                    text x="-8" y=(y) dy="4" { (ms) " ms" }
                }
                @for (index, key) in keys.iter().take(MAX_KEYS).enumerate() {
                    (bar("gap", index, key.gap_ms, 0.0))
                    (bar("hold", index, key.hold_ms.unwrap_or(0), 0.38))
                }
            }
            figcaption.hint {
                span.key.gap { "Since the last key" } " " span.key.hold { "Held down" } br;
                span { (summary) "." @if keys.len() > MAX_KEYS { " The first " (MAX_KEYS) " are drawn." } }
            }
        }
    }
}

fn summary(keys: &[&Key]) -> String {
    let mut gaps_ms = Vec::from_iter(keys.iter().map(|key| key.gap_ms).filter(|ms| *ms > 0));
    gaps_ms.sort_unstable();
    let count = counted(keys.len(), "key");
    match gaps_ms.get(gaps_ms.len() / 2) {
        Some(median) => format!("{count}, typically {median} ms apart"),
        None => count,
    }
}

fn height(ms: u16) -> f64 {
    100.0 * f64::from(ms.min(TOP_MS)) / f64::from(TOP_MS)
}
