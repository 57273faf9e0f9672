//! The routes that a site's backend calls for a verdict.

use actix_web::http::{StatusCode, header};
use actix_web::web::{Data, Path, Payload};
use actix_web::{HttpRequest, HttpResponse};

use crate::assess::{self, AssessRequest};
use crate::http::{Problem, auth, body};
use crate::state::State;

/// Far above a real request, so that an oversized token still gets its verdict.
const MAX_BODY_BYTES: usize = 256 * 1024;

pub async fn assess(
    state: Data<State>,
    request: HttpRequest,
    payload: Payload,
) -> Result<HttpResponse, Problem> {
    let site = auth::site(&state, &request).await?;
    let timeout = state.settings.request_timeout;
    let body = body::read(&request, payload, MAX_BODY_BYTES, timeout).await?;
    let reply = assess::assess(&state, &site, &AssessRequest::parse(&body)?).await?;
    Ok(json(reply))
}

pub async fn show(
    state: Data<State>,
    request: HttpRequest,
    id: Path<String>,
) -> Result<HttpResponse, Problem> {
    let site = auth::site(&state, &request).await?;
    let Some(assessment) = state.store.assessment(site.id, &id).await? else {
        let detail = "This site has no assessment with that id.";
        return Err(Problem::new(StatusCode::NOT_FOUND, "not_found", detail));
    };
    Ok(json(assess::reply::stored(&assessment)?))
}

fn json(text: String) -> HttpResponse {
    HttpResponse::Ok()
        .insert_header(header::ContentType::json())
        .insert_header((header::CACHE_CONTROL, "no-store"))
        .body(text)
}
