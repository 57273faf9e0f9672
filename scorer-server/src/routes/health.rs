//! Probes for supervisors, load balancers and `kinesic doctor`.

use actix_web::http::header;
use actix_web::web::Data;
use actix_web::{HttpRequest, HttpResponse};
use serde_json::json;

use super::collector::BUILD;
use crate::http::{Problem, auth};
use crate::state::State;
use crate::status::Status;

pub async fn alive() -> HttpResponse {
    HttpResponse::Ok().json(json!({ "status": "ok" }))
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
