//! What a handler is given. Each context dereferences to the one before it.

use std::ops::Deref;
use std::sync::{Arc, OnceLock};

use actix_web::http::header;
use actix_web::web::Data;
use actix_web::{HttpRequest, HttpResponse};
use kinesic_engine::Hasher;
use kinesic_store::{Operator, Role, Site, Store};
use kinesic_wire::SiteId;
use maud::{Markup, html};

use super::auth::{csrf, session};
use super::form::Form;
use super::route::Access;
use super::ui::icon::Icon;
use super::ui::layout::{self, Page};
use super::{ROUTES, Reply};
use crate::alerts::Sender;
use crate::clock;
use crate::learning::Models;
use crate::outcomes::Outcomes;
use crate::policies::Policies;
use crate::settings::Settings;

/// The parts of the scorer that pages use.
pub struct Dashboard {
    pub settings: Arc<Settings>,
    pub store: Arc<Store>,
    pub policies: Policies,
    pub models: Models,
    pub outcomes: Arc<Outcomes>,
    pub alerts: Arc<Sender>,
    pub hasher: Hasher,
    /// A site whose traffic is made up, as its pages then say.
    pub generated: OnceLock<SiteId>,
}

/// A request from anyone.
pub struct Call {
    dashboard: Data<Dashboard>,
    pub request: HttpRequest,
    /// The query of a `GET`, or the body of a `POST`.
    pub form: Form,
    pub now_unix_ms: u64,
}

/// A request from an operator.
pub struct LoggedIn {
    pub call: Call,
    pub operator: Operator,
    /// Those at which the operator has a role.
    pub sites: Vec<Arc<Site>>,
    /// The session cookie's value.
    pub secret: String,
    /// What the last change left to be said.
    pub notice: Option<String>,
}

/// A request from an operator whose role at this site is enough for the route.
pub struct AtSite {
    pub logged_in: LoggedIn,
    pub site: Arc<Site>,
    pub role: Role,
}

/// A page in the navigation.
pub struct Entry {
    pub label: &'static str,
    pub icon: Icon,
    /// After `/admin`.
    pub path: String,
}

/// A link from the requested page to `path`, which follows `/admin`. It is relative, so a proxy
/// can put the dashboard under any prefix.
pub fn link(request: &HttpRequest, path: &str) -> String {
    let depth = request.path().matches('/').count().saturating_sub(2);
    format!(".{}{path}", "/..".repeat(depth))
}

impl Call {
    pub(super) fn new(dashboard: Data<Dashboard>, request: HttpRequest) -> Self {
        Self {
            dashboard,
            request,
            form: Form::default(),
            now_unix_ms: clock::now_unix_ms(),
        }
    }

    /// A `{name}` of the route's path. Text that may hold a slash belongs in the query instead.
    pub fn param(&self, name: &str) -> &str {
        self.request.match_info().get(name).unwrap_or_default()
    }

    /// `path` follows `/admin`.
    pub fn admin_url(&self, path: &str) -> String {
        link(&self.request, path)
    }

    /// The requested path after `/admin`, with its query.
    pub fn here(&self) -> String {
        let asked = self.request.uri().path_and_query();
        let here = asked.and_then(|it| it.as_str().strip_prefix("/admin"));
        here.unwrap_or("/").into()
    }

    pub fn redirect(&self, path: &str) -> Reply {
        let location = (header::LOCATION, self.admin_url(path));
        Ok(HttpResponse::SeeOther().insert_header(location).finish())
    }
}

impl LoggedIn {
    /// The hidden field that every posted form needs.
    pub fn csrf(&self) -> Markup {
        csrf::field(&self.secret)
    }

    /// A page that belongs to no site.
    pub fn page(&self, page: Page) -> Reply {
        Ok(layout::frame(
            self,
            self.sites.first().map(Arc::as_ref),
            page,
        ))
    }

    pub fn navigation(&self, site: &Site) -> Vec<Entry> {
        let role = self.operator.role_at(site.id);
        let open = |access| matches!(access, Access::Site(least) if role >= Some(least));
        let routes = ROUTES.iter().filter(|route| open(route.access));
        Vec::from_iter(routes.filter_map(|route| {
            let (label, icon) = route.nav?;
            let path = route.path.replace("{site}", &site.id.0.to_string());
            Some(Entry { label, icon, path })
        }))
    }
}

impl AtSite {
    /// `path` follows `/admin/sites/{site}`.
    pub fn url(&self, path: &str) -> String {
        self.admin_url(&self.path(path))
    }

    pub fn url_with(&self, path: &str, query: &[(&str, &str)]) -> String {
        let url = format!("{}?{}", self.url(path), Form::encode(query));
        url.trim_end_matches('?').into()
    }

    /// For hiding what the operator cannot use. The route table is what refuses it.
    pub fn may(&self, least: Role) -> bool {
        self.role >= least
    }

    pub fn page(&self, page: Page) -> Reply {
        Ok(layout::frame(self, Some(&self.site), page))
    }

    /// A form that posts to a path of this site.
    pub fn post_form(&self, path: &str, fields: Markup) -> Markup {
        html! { form method="post" action=(self.url(path)) { (self.csrf()) (fields) } }
    }

    /// Ends a change: goes to a path of this site, where `notice` is shown once. The notice is
    /// stored, so it names no visitor.
    pub async fn done(&self, path: &str, notice: &str) -> Reply {
        let session = session::hash(&self.secret);
        self.store.set_notice(session, Some(notice)).await?;
        self.redirect(&self.path(path))
    }

    fn path(&self, path: &str) -> String {
        format!("/sites/{}{path}", self.site.id.0)
    }
}

impl Deref for Call {
    type Target = Dashboard;

    fn deref(&self) -> &Dashboard {
        &self.dashboard
    }
}

impl Deref for LoggedIn {
    type Target = Call;

    fn deref(&self) -> &Call {
        &self.call
    }
}

impl Deref for AtSite {
    type Target = LoggedIn;

    fn deref(&self) -> &LoggedIn {
        &self.logged_in
    }
}
