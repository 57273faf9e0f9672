//! The list of destinations, and the form that adds one.

use kinesic_store::{AlertKind, Channel, Destination, Named, Role};
use maud::{Markup, html};

use super::label;
use crate::admin::AtSite;
use crate::admin::ui::{self, Tone, format, icon};

pub fn list(cx: &AtSite, all: &[Destination]) -> Markup {
    if all.is_empty() {
        let advice =
            html! { "Alerts are kept only for the destinations that exist when they are raised." };
        return ui::empty(icon::BELL, "No destinations", advice);
    }
    ui::card(
        "Destinations",
        html! { ul.rows.destinations { @for to in all { (row(cx, to)) } } },
    )
}

fn row(cx: &AtSite, to: &Destination) -> Markup {
    let id = html! { input type="hidden" name="destination" value=(to.id); };
    let lacks_server = to.target.channel() == Channel::Mail && cx.settings.alerts.mail.is_none();
    let warning = "Its deliveries go with it, and so do the alerts that it has not yet been sent.";
    html! {
        li {
            div {
                b { (ui::foreign(&label(cx, to))) } " "
                @if to.gone_unix_ms.is_some() { (ui::badge(Tone::Bad, "Off: it answered 410")) }
                @if lacks_server { (ui::badge(Tone::Warn, "Needs --smtp-url")) }
                small { (choice(to)) }
            }
            @if cx.may(Role::Admin) {
                (cx.post_form("/alerts/test", html! { (id) button.button { "Send a test" } }))
                (ui::confirm("Remove…", warning, cx.post_form("/alerts/remove", html! {
                    (id) div { button.button.bad { "Remove it now" } }
                })))
            }
        }
    }
}

fn choice(to: &Destination) -> String {
    let kinds = match to.kinds.len() == AlertKind::choices().count() {
        true => "All kinds".into(),
        false => Vec::from_iter(to.kinds.iter().map(|kind| kind.title())).join(", "),
    };
    match to.kinds.contains(&AlertKind::HighRisk) {
        true => format!("{kinds}; risk from {}", to.threshold.name()),
        false => kinds,
    }
}

/// Comes back as it was filled, if it was refused.
pub fn form(cx: &AtSite) -> Markup {
    let threshold = cx.form.text("threshold");
    let is_ticked = |kind: AlertKind| threshold.is_empty() || !cx.form.text(kind.name()).is_empty();
    ui::card("Add a destination", cx.post_form("/alerts", html! {
        (ui::field("URL or mail address", "", html! {
            input name="address" required value=(cx.form.text("address")) autocomplete="off"
                placeholder="https://example.com/hooks" spellcheck="false" autocapitalize="none";
        }))
        fieldset.choices {
            legend { "Kinds" }
            @for kind in AlertKind::choices() {
                label { input type="checkbox" name=(kind.name()) checked[is_ticked(kind)]; (kind.title()) }
            }
        }
        (ui::field("High risk starts at", "A rule's tag counts at any risk.", html! {
            select name="threshold" { @for name in Destination::THRESHOLDS.map(|it| it.name()) {
                option value=(name) selected[name == threshold] { (format::sentence(name)) }
            } }
        }))
        div { button.button.primary { "Add" } }
    }))
}
