//! A campaign's size over time, as bars that add up its members.

use kinesic_engine::campaign::CampaignCase;
use kinesic_figures::percent;
use maud::{Markup, html};

use crate::admin::AtSite;
use crate::admin::ui::format;
use crate::http::Problem;

const MINUTE_MS: u64 = 60_000;
const MOST_BARS: u64 = 48;
/// So that a young campaign does not become a few slabs.
const LEAST_SLOTS: usize = 16;

pub async fn figure(cx: &AtSite, case: &CampaignCase) -> Result<Markup, Problem> {
    // The first members came before it was recognised, so the range is known only from the counts.
    let lasted_ms = case.active_unix_ms.saturating_sub(case.began_unix_ms);
    let grain_ms = (lasted_ms / (10 * MOST_BARS)).max(MINUTE_MS);
    let counts = cx
        .store
        .campaign_growth(case.site, case.id, grain_ms)
        .await?;
    let (Some(&first), Some(&last)) = (counts.keys().next(), counts.keys().next_back()) else {
        return Ok(html! { p.muted { "No member is stored." } });
    };
    let step_ms = ((last - first) / grain_ms / MOST_BARS + 1) * grain_ms;
    let size_after = |step| {
        counts
            .range(..first + (step + 1) * step_ms)
            .map(|(_, count)| count)
    };
    let sizes =
        Vec::from_iter((0..=(last - first) / step_ms).map(|it| size_after(it).sum::<u64>()));
    let total = sizes.last().copied().unwrap_or(1);
    let slot = 100.0 / sizes.len().max(LEAST_SLOTS) as f64;
    let summary = format!(
        "It grew to {} stored visits in {}.",
        format::count(total),
        format::span(sizes.len() as u64 * step_ms)
    );
    Ok(html! { figure {
        svg.bars role="img" aria-label=(summary) {
            @for (y, size) in [("0%", total), ("100%", 0)] {
                line x2="100%" y1=(y) y2=(y) {}
                text x="-8" y=(y) dy="4" { (format::count(size)) }
            }
            @for (index, size) in sizes.iter().enumerate() {
                @let height = 100.0 * *size as f64 / total as f64;
                rect.gap x=(percent(index as f64 * slot)) y=(percent(100.0 - height))
                    width=(percent(0.8 * slot)) height=(percent(height)) {}
            }
        }
        figcaption.hint { (summary) " Each bar is " (format::span(step_ms)) ", from " (format::time(first)) "." }
    } })
}
