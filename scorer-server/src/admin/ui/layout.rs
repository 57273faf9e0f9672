//! What surrounds a page: the document, the navigation and the heading.

use actix_web::http::{StatusCode, header};
use actix_web::{HttpRequest, HttpResponse, ResponseError};
use kinesic_store::{Named, Role, Site};
use maud::{DOCTYPE, Markup, html};

use super::{Tone, format, icon, notice};
use crate::admin::context::link;
use crate::admin::{LoggedIn, assets};
use crate::http::Problem;

pub struct Page {
    title: String,
    body: Markup,
    lead: Option<Markup>,
    actions: Option<Markup>,
    /// The label and the link of the page above this one.
    parent: Option<(&'static str, String)>,
    status: StatusCode,
    has_chart: bool,
}

impl Page {
    /// The elements of `body` are stacked with a gap.
    pub fn new(title: impl Into<String>, body: Markup) -> Self {
        Self {
            title: title.into(),
            body,
            lead: None,
            actions: None,
            parent: None,
            status: StatusCode::OK,
            has_chart: false,
        }
    }

    /// A line under the title.
    pub fn lead(mut self, lead: Markup) -> Self {
        self.lead = Some(lead);
        self
    }

    /// What stands beside the title.
    pub fn actions(mut self, actions: Markup) -> Self {
        self.actions = Some(actions);
        self
    }

    pub fn under(mut self, label: &'static str, url: String) -> Self {
        self.parent = Some((label, url));
        self
    }

    /// Loads the chart library.
    pub fn with_chart(mut self) -> Self {
        self.has_chart = true;
        self
    }

    pub fn status(mut self, status: StatusCode) -> Self {
        self.status = status;
        self
    }
}

pub(in crate::admin) fn frame(cx: &LoggedIn, site: Option<&Site>, page: Page) -> HttpResponse {
    let body = html! {
        a.skip href="#main" { "Skip to the content" }
        div.frame {
            header.sidebar {
                (switcher(cx, site))
                @if let Some(site) = site { (navigation(cx, site)) }
                (operator(cx, site))
            }
            main #main .stack tabindex="-1" {
                @if site.is_some_and(|it| cx.generated.get() == Some(&it.id)) {
                    p.notice.info { b { "Generated traffic." } " These visitors and labels are made up. The scoring is real. Your own visits are under the site “demo”." }
                }
                (heading(&page))
                @if let Some(text) = &cx.notice { (notice(Tone::Good, text)) }
                (page.body)
            }
        }
    };
    document(&cx.request, &page, body)
}

/// A page with no navigation, for those who may not be logged in.
pub fn alone(request: &HttpRequest, page: Page) -> HttpResponse {
    let body = html! {
        main.alone.stack {
            img src=(assets::url(request, "icon.svg")) alt="" width="40" height="40";
            (heading(&page))
            (page.body)
        }
    };
    document(request, &page, body)
}

pub(in crate::admin) fn failure(request: &HttpRequest, problem: &Problem) -> HttpResponse {
    let status = problem.status_code();
    let title = match status {
        StatusCode::NOT_FOUND => "Not found",
        StatusCode::UNAUTHORIZED => "Logged out",
        StatusCode::FORBIDDEN => "Not allowed",
        _ => "That did not work",
    };
    let body = html! { a.button href=(link(request, "/")) { "Go to the dashboard" } };
    let page = Page::new(title, body).lead(html! { (problem.to_string()) });
    let mut response = alone(request, page.status(status));
    if let Some(wait) = problem.error_response().headers().get(header::RETRY_AFTER) {
        response
            .headers_mut()
            .insert(header::RETRY_AFTER, wait.clone());
    }
    response
}

fn document(request: &HttpRequest, page: &Page, body: Markup) -> HttpResponse {
    let document = html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width, initial-scale=1";
                meta name="robots" content="noindex";
                title { (page.title) " · Kinesic" }
                link rel="icon" href=(assets::url(request, "icon.svg"));
                @if page.has_chart {
                    link rel="stylesheet" href=(assets::url(request, "chart.css"));
                    script type="module" src=(assets::url(request, "chart.js")) {}
                }
                link rel="stylesheet" href=(assets::url(request, "admin.css"));
                script type="module" src=(assets::url(request, "admin.js")) {}
            }
            body { (body) }
        }
    };
    HttpResponse::build(page.status)
        .insert_header(header::ContentType::html())
        .body(document.into_string())
}

fn heading(page: &Page) -> Markup {
    html! {
        div.heading {
            div {
                @if let Some((label, url)) = &page.parent { a.parent href=(url) { (icon::BACK) (label) } }
                h1 { bdi { (page.title) } }
                @if let Some(lead) = &page.lead { p { (lead) } }
            }
            @if let Some(actions) = &page.actions { div.row { (actions) } }
        }
    }
}

fn switcher(cx: &LoggedIn, current: Option<&Site>) -> Markup {
    let section = current.and_then(|site| current_entry(cx, site));
    // Another site opens at the same page, if the operator may see it there.
    let path = |site: &Site| {
        let same = cx
            .navigation(site)
            .into_iter()
            .find(|it| Some(it.label) == section);
        same.map_or_else(|| format!("/sites/{}", site.id.0), |it| it.path)
    };
    html! {
        details.menu.switcher {
            summary {
                img src=(assets::url(&cx.request, "icon.svg")) alt="" width="24" height="24";
                span.unseen { "Site: " }
                bdi.clip { (current.map_or("Kinesic", |site| &site.name)) }
                (icon::SWITCH)
            }
            nav aria-label="Sites" {
                @for site in &cx.sites {
                    a href=(cx.admin_url(&path(site))) {
                        bdi.clip { (site.name) }
                        @if current.is_some_and(|it| it.id == site.id) { (icon::CHECK) }
                    }
                }
                @if cx.operator.role_everywhere == Some(Role::Admin) {
                    a.apart href=(cx.admin_url("/new-site")) { span.clip { "Add a site" } (icon::PLUS) }
                } @else if cx.sites.is_empty() {
                    p.muted { "No sites" }
                }
            }
        }
    }
}

fn navigation(cx: &LoggedIn, site: &Site) -> Markup {
    let current = current_entry(cx, site);
    html! {
        nav.sections aria-label="Main" { @for entry in cx.navigation(site) {
            a href=(cx.admin_url(&entry.path)) aria-current=[(Some(entry.label) == current).then_some("page")] {
                (entry.icon) (entry.label)
            }
        } }
    }
}

fn current_entry(cx: &LoggedIn, site: &Site) -> Option<&'static str> {
    let (here, mut entries) = (cx.here(), cx.navigation(site).into_iter());
    Some(entries.find(|entry| here.starts_with(&entry.path))?.label)
}

fn operator(cx: &LoggedIn, site: Option<&Site>) -> Markup {
    let role = site.map_or(cx.operator.role_everywhere, |it| cx.operator.role_at(it.id));
    html! {
        details.menu.operator {
            summary {
                (icon::USER)
                span.clip {
                    (cx.operator.name)
                    @if let Some(role) = role { " " small { (format::sentence(role.name())) } }
                }
            }
            div {
                @if cx.operator.password_hash.is_some() {
                    a href=(cx.admin_url("/password")) { span.clip { "Change password" } (icon::KEY) }
                }
                form method="post" action=(cx.admin_url("/logout")) {
                    (cx.csrf())
                    button { span.clip { "Log out" } (icon::EXIT) }
                }
            }
        }
    }
}
