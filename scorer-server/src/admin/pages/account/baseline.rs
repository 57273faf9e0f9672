//! An account's latest visit beside what is usual for it.

use kinesic_detect::baseline::Cue;
use kinesic_store::{AccountBaseline, LatestVisit};
use maud::{Markup, html};

use crate::admin::AtSite;
use crate::admin::pages::assessment::takeover;
use crate::admin::ui::{self, format};

const MOST_CUES: usize = 12;

pub fn card(cx: &AtSite, stored: &AccountBaseline) -> Markup {
    ui::card(
        "Baseline against the latest visit",
        html! {
            p.muted {
                "Visits learned: " (format::count(stored.baseline.visits())) "."
                @if let Some(it) = &stored.latest {
                    " The latest came " a href=(cx.url(&format!("/assessments/{}", it.assessment))) { (format::ago(it.time_unix_ms, cx.now_unix_ms)) } "."
                }
            }
            @if let Some(latest) = &stored.latest { (comparison(latest)) }
        },
    )
}

fn comparison(LatestVisit { comparison, .. }: &LatestVisit) -> Markup {
    let mut cues = Vec::from_iter(&comparison.cues);
    cues.sort_by(|a, b| b.evidence.abs().total_cmp(&a.evidence.abs()));
    let rows = html! { @for cue in cues.iter().take(MOST_CUES) { (row(cue)) } };
    html! {
        (takeover::parts(comparison.risk(), &comparison.parts))
        @if !cues.is_empty() {
            small { "The features that counted most. Evidence above 0 speaks for a stranger." }
            (ui::table("Features", &["Feature", "Usual", "Latest", "#Evidence"], rows))
        }
    }
}

fn row(cue: &Cue) -> Markup {
    html! { tr {
        td.wraps { (format::sentence(cue.feature.label())) }
        td { bdi.clip { (cue.usual) } }
        td { bdi.clip { (cue.now) } }
        td.number { (format!("{:+.2}", cue.evidence)) }
    } }
}
