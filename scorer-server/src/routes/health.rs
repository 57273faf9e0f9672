//! Probes for supervisors, load balancers, monitors and `kinesic doctor`.

use std::sync::LazyLock;

use actix_web::http::header;
use actix_web::web::Data;
use actix_web::{HttpRequest, HttpResponse};
use serde::Serialize;
use utoipa::ToSchema;

use super::collector::BUILD;
use crate::http::{Problem, auth};
use crate::state::State;
use crate::status::Status;
use crate::{metrics, openapi};

#[derive(Serialize, ToSchema)]
pub struct Health {
    status: &'static str,
}

pub async fn alive() -> HttpResponse {
    HttpResponse::Ok().json(Health { status: "ok" })
}

pub async fn ready(state: Data<State>) -> Result<HttpResponse, Problem> {
    state.store.check().await?;
    Ok(alive().await)
}

pub async fn status(state: Data<State>, request: HttpRequest) -> Result<HttpResponse, Problem> {
    let site = match request.headers().contains_key(header::AUTHORIZATION) {
        true => Some(auth::site(&state, &request).await?),
        false => None,
    };
    Ok(HttpResponse::Ok()
        .insert_header((header::CACHE_CONTROL, "no-store"))
        .json(Status::of(&state, &request, BUILD, site.as_deref())))
}

pub async fn metrics(state: Data<State>, request: HttpRequest) -> Result<HttpResponse, Problem> {
    auth::monitor(&state, &request)?;
    let page = (state.metrics.scrape(&state).await).map_err(Problem::internal)?;
    Ok(HttpResponse::Ok()
        .content_type(metrics::CONTENT_TYPE)
        .insert_header((header::CACHE_CONTROL, "no-store"))
        .body(page))
}

pub async fn openapi() -> HttpResponse {
    static DOCUMENT: LazyLock<utoipa::openapi::OpenApi> = LazyLock::new(openapi::document);
    (HttpResponse::Ok().insert_header((header::ACCESS_CONTROL_ALLOW_ORIGIN, "*"))).json(&*DOCUMENT)
}
