//! Probes for supervisors and load balancers.

use actix_web::HttpResponse;
use actix_web::web::Data;
use serde_json::json;

use crate::http::Problem;
use crate::state::State;

pub async fn alive() -> HttpResponse {
    HttpResponse::Ok().json(json!({ "status": "ok" }))
}

pub async fn ready(state: Data<State>) -> Result<HttpResponse, Problem> {
    state.store.check().await?;
    Ok(alive().await)
}
