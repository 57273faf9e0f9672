//! The list of deliveries.

use kinesic_store::{Delivery, DeliveryStatus, Destination, Named, Role};
use maud::{Markup, html};

use super::label;
use crate::admin::AtSite;
use crate::admin::ui::{self, Tab, Tone, format};
use crate::http::Problem;

const PER_PAGE: u32 = 25;

pub async fn list(cx: &AtSite, destinations: &[Destination]) -> Result<Markup, Problem> {
    let status = DeliveryStatus::named(cx.form.text("status"));
    let before = Some(cx.form.text("before")).filter(|id| !id.is_empty());
    let found = cx
        .store
        .deliveries(cx.site.id, status, before, PER_PAGE + 1);
    let mut found = found.await?;
    let has_more = found.len() > PER_PAGE as usize;
    found.truncate(PER_PAGE as usize);
    let next = found.last().filter(|_| has_more);
    let mut headings = vec!["Made", "Kind", "#Alerts", "To", "Status"];
    headings.extend(cx.may(Role::Admin).then_some("Action"));
    let rows = html! { @for delivery in &found { (row(cx, delivery, destinations)) } };
    Ok(ui::card(
        "Deliveries",
        html! {
            div.row.spread {
                (tabs(cx, status))
                @if cx.may(Role::Admin) {
                    (cx.post_form("/alerts/redeliver-failed", html! { button.button { "Retry all failures now" } }))
                }
            }
            @if found.is_empty() { p.muted { "None." } } @else { (ui::table("List of deliveries", &headings, rows)) }
            (ui::pagination(before.map(|_| url(cx, status, "")), next.map(|it| url(cx, status, &it.id))))
        },
    ))
}

fn url(cx: &AtSite, status: Option<DeliveryStatus>, before: &str) -> String {
    let status = status.map_or("", Named::name);
    cx.url_with("/alerts", &[("status", status), ("before", before)])
}

fn tabs(cx: &AtSite, current: Option<DeliveryStatus>) -> Markup {
    let tabs = [
        ("All", None),
        ("Pending", Some(DeliveryStatus::Pending)),
        ("Delivered", Some(DeliveryStatus::Delivered)),
        ("Failed", Some(DeliveryStatus::Failed)),
    ];
    let tabs = tabs.map(|(label, status)| Tab {
        label,
        url: url(cx, status, ""),
        count: None,
        is_current: status == current,
    });
    ui::tabs("Status", tabs)
}

fn row(cx: &AtSite, it: &Delivery, destinations: &[Destination]) -> Markup {
    let to = destinations.iter().find(|to| to.id == it.destination);
    let to = to.map(|to| label(cx, to)).unwrap_or_default();
    let is_retried = it.status == DeliveryStatus::Pending && it.result.is_some();
    let badge = match it.status {
        DeliveryStatus::Pending if is_retried => ui::badge(Tone::Warn, "Retrying"),
        DeliveryStatus::Pending => ui::badge(Tone::Neutral, "Waiting"),
        DeliveryStatus::Delivered => ui::badge(Tone::Good, "Delivered"),
        DeliveryStatus::Failed => ui::badge(Tone::Bad, "Failed"),
    };
    let wait_ms = it.due_unix_ms.saturating_sub(cx.now_unix_ms);
    html! {
        tr {
            td { (format::ago(it.created_unix_ms, cx.now_unix_ms)) }
            td title=(it.id) { (it.kind.title()) }
            td.number { (format::count(it.alerts)) }
            td { bdi.clip title=(to) { (to) } }
            td.outcome {
                (badge) " "
                small {
                    (it.result.as_deref().unwrap_or_default())
                    @if it.attempts > 1 { " · attempt " (it.attempts) }
                    @if is_retried { " · next in " (format::span(wait_ms)) }
                }
            }
            @if cx.may(Role::Admin) {
                td { (cx.post_form("/alerts/redeliver", html! {
                    input type="hidden" name="delivery" value=(it.id);
                    div { button.button.small { "Send again" } }
                })) }
            }
        }
    }
}
