//! Probes for supervisors, load balancers, monitors and `kinesic doctor`.

use actix_web::http::header;
use actix_web::web::Data;
use actix_web::{HttpRequest, HttpResponse};
use kinesic_intel::Intel;
use kinesic_store::{Store, Visits};
use serde::Serialize;
use utoipa::ToSchema;

use super::auth;
use super::collector::BUILD;
use super::status::Status;
use crate::http::Problem;
use crate::metrics::{self, Metrics};
use crate::settings::Settings;
use crate::sites::Directory;

#[derive(Serialize, ToSchema)]
pub struct Health {
    status: &'static str,
}

pub async fn alive() -> HttpResponse {
    HttpResponse::Ok().json(Health { status: "ok" })
}

pub async fn ready(store: Data<Store>) -> Result<HttpResponse, Problem> {
    store.check().await?;
    Ok(alive().await)
}

pub async fn status(
    settings: Data<Settings>,
    sites: Data<Directory>,
    intel: Data<Intel>,
    request: HttpRequest,
) -> Result<HttpResponse, Problem> {
    let site = match request.headers().contains_key(header::AUTHORIZATION) {
        true => Some(auth::site(&sites, &request).await?),
        false => None,
    };
    let proxies = &settings.trusted_proxies;
    Ok(super::private(Status::of(
        proxies,
        &intel,
        &request,
        BUILD,
        site.as_deref(),
    )))
}

pub async fn metrics(
    settings: Data<Settings>,
    metrics: Data<Metrics>,
    store: Data<Store>,
    visits: Data<Visits>,
    request: HttpRequest,
) -> Result<HttpResponse, Problem> {
    auth::monitor(&settings, &request)?;
    let page = (metrics.scrape(&store, &visits).await).map_err(Problem::internal)?;
    Ok(HttpResponse::Ok()
        .content_type(metrics::CONTENT_TYPE)
        .insert_header((header::CACHE_CONTROL, "no-store"))
        .body(page))
}
