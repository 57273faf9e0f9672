//! Adding a site.

use std::sync::Arc;

use actix_web::http::StatusCode;
use kinesic_store::{Role, StoreError};
use maud::html;

use super::site::{self, origins};
use crate::admin::ui::{self, Page, Tone, format};
use crate::admin::{AtSite, LoggedIn, Reply};
use crate::sites;

pub async fn show(cx: LoggedIn) -> Reply {
    cx.page(page(&cx, &[]))
}

pub async fn add(mut cx: LoggedIn) -> Reply {
    let refuse = |errors: &[String]| cx.page(page(&cx, errors).status(StatusCode::BAD_REQUEST));
    let name = sites::parse_name(cx.form.text("name")).map_err(|cause| format::sentence(&cause));
    let (name, origins) = match (name, origins::parse(cx.form.text("origins"))) {
        (Ok(name), Ok(origins)) => (name, origins),
        (name, origins) => {
            let errors = name
                .err()
                .into_iter()
                .chain(origins.err().unwrap_or_default());
            return refuse(&Vec::from_iter(errors));
        }
    };
    let made = match sites::add(&cx.store, &name, &origins, None).await {
        Ok(made) => made,
        Err(cause) if matches!(cause.downcast_ref(), Some(StoreError::NameTaken(_))) => {
            return refuse(&[format::sentence(&cause.to_string())]);
        }
        Err(cause) => return Err(site::failed(cause)),
    };
    let site = Arc::new(made.site);
    cx.sites.push(site.clone());
    let cx = AtSite {
        logged_in: cx,
        site,
        role: Role::Admin,
    };
    site::show_secret(&cx, "The site is added", &made.secret)
}

fn page(cx: &LoggedIn, errors: &[String]) -> Page {
    let body = html! {
        form.card.narrow method="post" action=(cx.admin_url("/new-site")) {
            (cx.csrf())
            @if !errors.is_empty() { (ui::notice(Tone::Bad, origins::errors(errors))) }
            (ui::field("Name", "", html! {
                input name="name" value=(cx.form.text("name")) required autofocus autocomplete="off";
            }))
            (origins::field(cx.form.text("origins")))
            div { button.button.primary { "Add the site" } }
        }
    };
    Page::new("Add a site", body)
        .lead(html! { "Each site has its own keys, policy, counters and queue." })
}
