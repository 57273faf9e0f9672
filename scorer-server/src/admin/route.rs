//! A row of the route table. Its handler takes a context that only the gate makes, so no handler
//! can run without the checks that its row declares.

use actix_web::http::{Method, StatusCode, header};
use actix_web::middleware::DefaultHeaders;
use actix_web::web::{self, Data, Payload, ServiceConfig};
use actix_web::{HttpRequest, HttpResponse};
use futures_core::future::LocalBoxFuture;
use kinesic_store::Role;

use super::ui::{icon::Icon, layout};
use super::{AtSite, Call, Dashboard, LoggedIn, ROUTES, Reply, gate};
use crate::http::Problem;

const MAX_FORM_BYTES: usize = 64 * 1024;
const POLICY: &str = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; \
                      connect-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'";

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Access {
    Public,
    /// Anyone who is logged in.
    Operator,
    /// At least this role at the site that the path names.
    Site(Role),
    /// At least this role for all sites.
    AllSites(Role),
}

pub struct Route {
    pub method: Method,
    pub path: &'static str,
    pub access: Access,
    pub(super) nav: Option<(&'static str, Icon)>,
    pub(super) max_bytes: usize,
    pub(super) handler: Handler,
}

pub(super) enum Handler {
    Public(Boxed<Call>),
    Operator(Boxed<LoggedIn>),
    Site(Boxed<AtSite>),
}

type Boxed<C> = Box<dyn Fn(C) -> LocalBoxFuture<'static, Reply> + Send + Sync>;

/// An `async fn(C) -> Reply`.
pub(super) trait Handle<C>: Send + Sync + 'static {
    fn boxed(self) -> Boxed<C>;
}

impl<C, H, F> Handle<C> for H
where
    H: Fn(C) -> F + Send + Sync + 'static,
    F: Future<Output = Reply> + 'static,
{
    fn boxed(self) -> Boxed<C> {
        Box::new(move |context| Box::pin(self(context)))
    }
}

impl Route {
    pub(super) fn public(method: Method, path: &'static str, it: impl Handle<Call>) -> Self {
        Self::new(method, path, Access::Public, Handler::Public(it.boxed()))
    }

    pub(super) fn operator(method: Method, path: &'static str, it: impl Handle<LoggedIn>) -> Self {
        Self::new(
            method,
            path,
            Access::Operator,
            Handler::Operator(it.boxed()),
        )
    }

    pub(super) fn all_sites(
        method: Method,
        path: &'static str,
        least: Role,
        it: impl Handle<LoggedIn>,
    ) -> Self {
        Self::new(
            method,
            path,
            Access::AllSites(least),
            Handler::Operator(it.boxed()),
        )
    }

    pub(super) fn site(
        method: Method,
        path: &'static str,
        least: Role,
        it: impl Handle<AtSite>,
    ) -> Self {
        Self::new(method, path, Access::Site(least), Handler::Site(it.boxed()))
    }

    /// Lists the page in the navigation of those who may see it.
    pub(super) fn nav(mut self, label: &'static str, icon: Icon) -> Self {
        self.nav = Some((label, icon));
        self
    }

    pub(super) fn max_bytes(mut self, max_bytes: usize) -> Self {
        self.max_bytes = max_bytes;
        self
    }

    fn new(method: Method, path: &'static str, access: Access, handler: Handler) -> Self {
        Self {
            method,
            path,
            access,
            nav: None,
            max_bytes: MAX_FORM_BYTES,
            handler,
        }
    }
}

pub fn configure(config: &mut ServiceConfig) {
    let mut scope = web::scope("/admin").route("", web::route().to(add_slash));
    for route in ROUTES.iter() {
        let serve = move |dashboard, request, payload| serve(route, dashboard, request, payload);
        scope = scope.route(route.path, web::method(route.method.clone()).to(serve));
    }
    config.service(scope.default_service(web::to(not_found)).wrap(headers()));
}

async fn serve(
    route: &'static Route,
    dashboard: Data<Dashboard>,
    request: HttpRequest,
    payload: Payload,
) -> HttpResponse {
    let call = Call::new(dashboard, request.clone());
    let reply = gate::pass(route, call, payload).await;
    reply.unwrap_or_else(|problem| layout::failure(&request, &problem))
}

/// Links are relative, and so need the slash.
async fn add_slash() -> HttpResponse {
    HttpResponse::SeeOther()
        .insert_header((header::LOCATION, "admin/"))
        .finish()
}

async fn not_found(request: HttpRequest) -> HttpResponse {
    layout::failure(&request, &missing("page"))
}

/// Also for what exists but is another site's, so that the two cannot be told apart.
pub(super) fn missing(what: &str) -> Problem {
    let detail = format!("There is no such {what}, or you have no access to it.");
    Problem::new(StatusCode::NOT_FOUND, "not_found", detail)
}

fn headers() -> DefaultHeaders {
    DefaultHeaders::new()
        .add((header::CONTENT_SECURITY_POLICY, POLICY))
        .add((header::CACHE_CONTROL, "no-store"))
        .add((header::X_CONTENT_TYPE_OPTIONS, "nosniff"))
        .add((header::REFERRER_POLICY, "same-origin"))
        .add((header::CROSS_ORIGIN_RESOURCE_POLICY, "same-origin"))
}
