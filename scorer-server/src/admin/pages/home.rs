//! Where the dashboard opens.

use kinesic_store::Role;
use maud::html;

use crate::admin::route::missing;
use crate::admin::ui::{self, Page, icon};
use crate::admin::{AtSite, LoggedIn, Reply};

pub async fn first_site(cx: LoggedIn) -> Reply {
    if let Some(site) = cx.sites.first() {
        return cx.redirect(&format!("/sites/{}", site.id.0));
    }
    if cx.operator.role_everywhere == Some(Role::Admin) {
        return cx.redirect("/new-site");
    }
    let advice = html! {
        "You have a role at no site. Whoever runs Kinesic can give you one with "
        code { "kinesic user role" } "."
    };
    cx.page(Page::new(
        "Welcome",
        ui::empty(icon::KEY, "No sites yet", advice),
    ))
}

pub async fn first_page(cx: AtSite) -> Reply {
    let first = cx.navigation(&cx.site).into_iter().next();
    cx.redirect(&first.ok_or_else(|| missing("page"))?.path)
}
