//! Drift: every feature for the models page, and a card for the overview.

use maud::{Markup, html};

use crate::admin::AtSite;
use crate::admin::ui::{self, Tone, format};
use crate::http::Problem;
use crate::learning::drift::{Drift, too_few};

pub fn features(cx: &AtSite, drift: Option<&Drift>) -> Markup {
    let Some(drift) = drift else {
        return ui::card("Drift", html! { p.muted { (too_few()) } });
    };
    let threshold = cx.settings.drift_threshold;
    let rows = html! { @for shift in &drift.features {
        @let tone = if shift.exceeds(threshold) { Tone::Warn } else { Tone::Good };
        tr {
            td { code { (shift.feature) } }
            td { span.risk.(tone.class()) {
                progress max=(threshold.max(shift.noise)) value=(shift.psi) aria-hidden="true" {}
                @if tone == Tone::Warn { "Drifted" } @else { "Steady" }
            } }
            @for figure in [shift.psi, shift.kl, shift.noise] { td.number { (format!("{figure:.3}")) } }
        }
    } };
    ui::card(
        "Drift",
        html! {
            (summary(cx, drift))
            p.muted { "A feature has drifted when its PSI passes both " (threshold) " and what noise could give." }
            (ui::table("Drift of each feature", &["Feature", "Status", "#PSI", "#KL", "#Noise"], rows))
        },
    )
}

/// For the overview.
pub async fn card(cx: &AtSite) -> Result<Markup, Problem> {
    let drift = Drift::latest(&cx.store, cx.site.id).await?;
    Ok(ui::card(
        "Drift",
        html! {
            @if let Some(drift) = &drift {
                (summary(cx, drift))
                a href=(cx.url("/models")) { "See each feature" }
            } @else { p.muted { (too_few()) } }
        },
    ))
}

fn summary(cx: &AtSite, drift: &Drift) -> Markup {
    let badge = match drift.drifted(cx.settings.drift_threshold).count() {
        0 => ui::badge(Tone::Good, "Steady"),
        count => ui::badge(
            Tone::Warn,
            &format!("{count} of {} features drifted", drift.features.len()),
        ),
    };
    let measured = format::ago(drift.measured_unix_ms, cx.now_unix_ms);
    html! { p { (badge) " " (drift.basis()) " Measured " (measured) "." } }
}
