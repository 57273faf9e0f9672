//! The routes that the collector calls.

use std::net::IpAddr;

use actix_web::http::{Method, header};
use actix_web::web::{self, Bytes, Data, Payload};
use actix_web::{HttpRequest, HttpResponse, Resource};
use kinesic_wire::Journey;
use kinesic_wire::limits::{MAX_BATCH_BYTES, MAX_JOURNEY_BYTES, MAX_TICKET_REQUEST_BYTES};

use crate::http::in_flight::Place;
use crate::http::rate_limit::{self, RateLimit};
use crate::http::{Problem, body, client};
use crate::intake::Intake;
use crate::settings::Settings;

pub async fn ticket(
    intake: Data<Intake>,
    settings: Data<Settings>,
    request: HttpRequest,
    payload: Payload,
) -> Result<HttpResponse, Problem> {
    let (body, _place) = admit(
        &intake.rate_limit,
        &settings,
        &request,
        payload,
        MAX_TICKET_REQUEST_BYTES,
    )
    .await?;
    let sealed = intake.issue_ticket(origin(&request), &body).await?;
    Ok(reply(sealed))
}

pub async fn batch(
    intake: Data<Intake>,
    settings: Data<Settings>,
    request: HttpRequest,
    payload: Payload,
) -> Result<HttpResponse, Problem> {
    let (body, _place) = admit(
        &intake.rate_limit,
        &settings,
        &request,
        payload,
        MAX_BATCH_BYTES,
    )
    .await?;
    let network = client::address(&request, &settings.trusted_proxies).map(rate_limit::network);
    let ack = intake
        .accept_batch(origin(&request), network, &body)
        .await?;
    Ok(reply(ack.encode().into()))
}

pub async fn pages(
    intake: Data<Intake>,
    settings: Data<Settings>,
    request: HttpRequest,
    payload: Payload,
) -> Result<HttpResponse, Problem> {
    let (body, _place) = admit(
        &intake.rate_limit,
        &settings,
        &request,
        payload,
        MAX_JOURNEY_BYTES,
    )
    .await?;
    let tied = intake.accept_journey(origin(&request), &body).await?;
    Ok(reply(Journey::reply(tied).into()))
}

/// The collector needs no preflight, but a page that wraps `fetch` to add headers causes one.
pub fn cross_origin(resource: Resource) -> Resource {
    resource.route(web::method(Method::OPTIONS).to(|| async {
        HttpResponse::NoContent()
            .insert_header((header::ACCESS_CONTROL_ALLOW_ORIGIN, "*"))
            .insert_header((header::ACCESS_CONTROL_ALLOW_HEADERS, "*, Authorization"))
            .insert_header((header::ACCESS_CONTROL_MAX_AGE, "86400"))
            .finish()
    }))
}

/// Refuses a network that is over its limits before any of the body is read.
async fn admit<'a>(
    limit: &'a RateLimit,
    settings: &Settings,
    request: &HttpRequest,
    payload: Payload,
    max_bytes: usize,
) -> Result<(Bytes, Option<Place<'a, IpAddr>>), Problem> {
    let reading = body::read(request, payload, max_bytes, settings.request_timeout);
    let Some(client) = client::address(request, &settings.trusted_proxies) else {
        return Ok((reading.await?, None));
    };
    let place = limit.enter(client)?;
    let declared = body::declared_bytes(request).and_then(|bytes| usize::try_from(bytes).ok());
    let paid = declared.filter(|bytes| *bytes <= max_bytes);
    let paid = paid.unwrap_or(rate_limit::BYTES_PER_REQUEST);
    limit.admit(client, paid).await?;
    let body = reading.await?;
    if let unpaid @ 1.. = body.len().saturating_sub(paid) {
        limit.admit(client, unpaid).await?;
    }
    Ok((body, place))
}

fn origin(request: &HttpRequest) -> Option<&str> {
    request.headers().get(header::ORIGIN)?.to_str().ok()
}

fn reply(bytes: Vec<u8>) -> HttpResponse {
    HttpResponse::Ok()
        .content_type("application/octet-stream")
        .insert_header((header::ACCESS_CONTROL_ALLOW_ORIGIN, "*"))
        .body(bytes)
}
