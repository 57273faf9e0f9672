//! The routes that a site's backend calls for a verdict.

use actix_web::http::{StatusCode, header};
use actix_web::web::{Data, Path, Payload};
use actix_web::{HttpRequest, HttpResponse, Resource};

use crate::assess::{self, retry};
use crate::clock;
use crate::http::{Problem, auth, body};
use crate::outcome;
use crate::reviews::appeal;
use crate::state::State;

/// Far above a real request, so that an oversized token still gets its verdict.
pub const MAX_BODY_BYTES: usize = 256 * 1024;
pub const MAX_OUTCOME_BYTES: usize = 16 * 1024;

pub async fn assess(
    state: Data<State>,
    request: HttpRequest,
    payload: Payload,
) -> Result<HttpResponse, Problem> {
    let site = auth::site(&state, &request).await?;
    let timeout = state.settings.request_timeout;
    let body = body::read(&request, payload, MAX_BODY_BYTES, timeout).await?;
    let key = retry::key_of(&request)?;
    let reply = retry::assess_once(&state, &site, &body, key, clock::now_unix_ms()).await?;
    Ok(json(reply))
}

pub async fn show(
    state: Data<State>,
    request: HttpRequest,
    id: Path<String>,
) -> Result<HttpResponse, Problem> {
    let site = auth::site(&state, &request).await?;
    let assessment = (state.store.assessment(site.id, &id).await?).ok_or_else(not_found)?;
    let outcome = state.store.outcome(site.id, &id).await?;
    Ok(json(assess::reply::stored(&assessment, outcome)?))
}

pub async fn report(
    state: Data<State>,
    request: HttpRequest,
    id: Path<String>,
    payload: Payload,
) -> Result<HttpResponse, Problem> {
    let site = auth::site(&state, &request).await?;
    let timeout = state.settings.request_timeout;
    let report = outcome::parse(&body::read(&request, payload, MAX_OUTCOME_BYTES, timeout).await?)?;
    let outcome =
        (state.store.report_outcome(site.id, &id, report).await?).ok_or_else(not_found)?;
    outcome::follow_label(&state, site.id, &id, report.label).await?;
    outcome::follow_step_up(&state, site.id, &id, outcome).await?;
    Ok(HttpResponse::Ok().json(outcome::Shown::from(outcome)))
}

pub fn appeals(path: &str) -> Resource {
    let resource = super::resource(path, "GET, HEAD, POST").post(file_appeal);
    resource.get(show_appeal).head(show_appeal)
}

async fn file_appeal(
    state: Data<State>,
    request: HttpRequest,
    id: Path<String>,
    payload: Payload,
) -> Result<HttpResponse, Problem> {
    let site = auth::site(&state, &request).await?;
    let body = body::read(
        &request,
        payload,
        appeal::MAX_BODY_BYTES,
        state.settings.request_timeout,
    )
    .await?;
    let assessment = (state.store.assessment(site.id, &id).await?).ok_or_else(not_found)?;
    Ok(HttpResponse::Ok().json(appeal::file(&state.store, &assessment, &body).await?))
}

async fn show_appeal(
    state: Data<State>,
    request: HttpRequest,
    id: Path<String>,
) -> Result<HttpResponse, Problem> {
    let site = auth::site(&state, &request).await?;
    let appeal = appeal::find(&state.store, site.id, &id).await?;
    Ok(json(
        serde_json::to_string(&appeal).map_err(Problem::internal)?,
    ))
}

fn not_found() -> Problem {
    let detail = "This site has no assessment with that id.";
    Problem::new(StatusCode::NOT_FOUND, "not_found", detail)
}

fn json(text: String) -> HttpResponse {
    HttpResponse::Ok()
        .insert_header(header::ContentType::json())
        .insert_header((header::CACHE_CONTROL, "no-store"))
        .body(text)
}
