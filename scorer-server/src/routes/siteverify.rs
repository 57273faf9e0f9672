//! The routes that backends written for Turnstile, reCAPTCHA or hCaptcha call.

use actix_web::http::{StatusCode, header};
use actix_web::web::{Data, Payload};
use actix_web::{HttpRequest, HttpResponse, Resource, ResponseError};

use crate::assess::Assessor;
use crate::http::{Problem, body};
use crate::settings::Settings;
use crate::sites::Directory;
use crate::siteverify::{self, Dialect, Siteverified, SiteverifyRequest};

pub const MAX_BODY_BYTES: usize = 64 * 1024;

pub fn resource(path: &str, dialect: Dialect) -> Resource {
    let handler = move |settings, sites, assessor, request, payload| {
        answer(dialect, settings, sites, assessor, request, payload)
    };
    (super::resource(path, "GET, POST").get(handler)).post(handler)
}

/// Whatever a visitor can cause is a 200, as some backends let a form through on any other status.
async fn answer(
    dialect: Dialect,
    settings: Data<Settings>,
    sites: Data<Directory>,
    assessor: Data<Assessor>,
    request: HttpRequest,
    payload: Payload,
) -> HttpResponse {
    let mut verified = Ok(Err(&["bad-request"][..]));
    if let Ok(body) = body::read(&request, payload, MAX_BODY_BYTES, settings.request_timeout).await
        && let Some(request) = SiteverifyRequest::read(&request, body).await
    {
        verified = siteverify::verify(&sites, &assessor, dialect, request).await;
    }
    let status = (verified.as_ref().err()).map_or(StatusCode::OK, Problem::status_code);
    let mut response = HttpResponse::build(status);
    response.insert_header((header::CACHE_CONTROL, "no-store"));
    if status == StatusCode::SERVICE_UNAVAILABLE {
        response.insert_header((header::RETRY_AFTER, 1));
    }
    match verified.unwrap_or(Err(&["internal-error"])) {
        Ok(record) => (response.insert_header(("Kinesic-Assessment", record.header.id.as_str())))
            .insert_header(("Kinesic-Decision", record.verdict.decision.name()))
            .json(dialect.reply(&record)),
        Err(codes) => response.json(Siteverified::of(codes)),
    }
}
