//! Where a site's alerts go, and how their sending went.

mod deliveries;
mod destinations;

use actix_web::http::StatusCode;
use kinesic_detect::Decision;
use kinesic_store::{
    AlertKind, Destination, Ending, MAX_DESTINATIONS, Named, NewDestination, Role,
};
use maud::{Markup, html};

use crate::admin::route::missing;
use crate::admin::ui::{self, Page, Tone, format};
use crate::admin::{AtSite, Reply};
use crate::alerts::destinations::{address, host, parse, secret};
use crate::http::Problem;

pub async fn show(cx: AtSite) -> Reply {
    cx.page(page(&cx, html! {}).await?)
}

pub async fn add(cx: AtSite) -> Reply {
    let new = match read_form(&cx) {
        Ok(new) => new,
        Err(cause) => return refuse(&cx, "Nothing was added.", &cause).await,
    };
    let added = cx.store.add_destination(new, Some(cx.operator.id));
    let Some(added) = added.await? else {
        let cause = format!("a site has at most {MAX_DESTINATIONS} destinations");
        return refuse(&cx, "Nothing was added.", &cause).await;
    };
    let Some(secret) = secret(&added.target) else {
        return cx.done("/alerts", "The address is added.").await;
    };
    cx.page(Page::new("The webhook is added", ui::card("Signing secret", html! {
        (ui::notice(Tone::Warn, "Copy it now, and give it to the receiver. It is not shown again."))
        (ui::copyable("the secret", secret))
        div { a.button.primary href=(cx.url("/alerts")) { "Back to the alerts" } }
    })))
}

pub async fn remove(cx: AtSite) -> Reply {
    let (id, operator) = (destination(&cx).await?.id, Some(cx.operator.id));
    (cx.store.remove_destination(cx.site.id, &id, operator)).await?;
    cx.done("/alerts", "The destination is removed.").await
}

pub async fn test(cx: AtSite) -> Reply {
    let to = destination(&cx).await?;
    let attempt = cx.alerts.test(&cx.store, &cx.site, &to).await?;
    match attempt.ending {
        Ending::Delivered => cx.done("/alerts", "The test was delivered.").await,
        _ => refuse(&cx, "The test was not delivered.", &attempt.result).await,
    }
}

pub async fn redeliver(cx: AtSite) -> Reply {
    let (store, id) = (&cx.store, cx.form.text("delivery"));
    if !store.redeliver(cx.site.id, id, cx.now_unix_ms).await? {
        return Err(missing("delivery"));
    }
    cx.done("/alerts", "It is being sent again.").await
}

pub async fn redeliver_failed(cx: AtSite) -> Reply {
    let count = cx.store.redeliver_failed(cx.site.id, cx.now_unix_ms);
    let notice = format!(
        "Deliveries being sent again: {}.",
        format::count(count.await?)
    );
    cx.done("/alerts", &notice).await
}

async fn page(cx: &AtSite, notice: Markup) -> Result<Page, Problem> {
    let all = cx.store.destinations(cx.site.id).await?;
    let body = html! {
        (notice)
        @if cx.may(Role::Admin) {
            div.columns { div.stack { (destinations::list(cx, &all)) } (destinations::form(cx)) }
        } @else {
            (destinations::list(cx, &all))
        }
        @if !all.is_empty() { (deliveries::list(cx, &all).await?) }
    };
    let lead = html! { "Webhooks and mail for high risk, takeovers, review decisions and surges." };
    Ok(Page::new("Alerts", body).lead(lead))
}

fn label(cx: &AtSite, to: &Destination) -> String {
    match cx.may(Role::Admin) {
        true => address(&to.target),
        false => host(&to.target),
    }
}

async fn refuse(cx: &AtSite, title: &str, cause: &str) -> Reply {
    let notice = html! { b { (title) } " " (format::sentence(cause)) "." };
    let page = page(cx, ui::notice(Tone::Bad, notice)).await?;
    cx.page(page.status(StatusCode::BAD_REQUEST))
}

async fn destination(cx: &AtSite) -> Result<Destination, Problem> {
    let found = cx.store.destination(cx.form.text("destination"));
    (found.await?.filter(|it| it.site == cx.site.id)).ok_or_else(|| missing("destination"))
}

fn read_form(cx: &AtSite) -> Result<NewDestination, String> {
    let target = parse(cx.form.text("address"), &cx.settings.alerts)?;
    let is_ticked = |kind: &AlertKind| !cx.form.text(kind.name()).is_empty();
    let kinds = Vec::from_iter(AlertKind::choices().filter(is_ticked));
    if kinds.is_empty() {
        return Err("choose at least one kind of alert".into());
    }
    let threshold = (Decision::named(cx.form.text("threshold")))
        .filter(|it| Destination::THRESHOLDS.contains(it))
        .ok_or("choose what counts as high risk")?;
    Ok(NewDestination {
        site: cx.site.id,
        target,
        kinds,
        threshold,
        created_unix_ms: cx.now_unix_ms,
    })
}
