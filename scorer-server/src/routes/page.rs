//! The routes that the collector calls.

use std::net::IpAddr;

use actix_web::http::{Method, header};
use actix_web::web::{self, Bytes, Data, Payload};
use actix_web::{HttpRequest, HttpResponse, Resource};
use kinesic_wire::Journey;
use kinesic_wire::limits::{MAX_BATCH_BYTES, MAX_JOURNEY_BYTES, MAX_TICKET_REQUEST_BYTES};

use crate::http::in_flight::Place;
use crate::http::{Problem, body, client, rate_limit};
use crate::state::State;
use crate::{journey, visit};

pub async fn ticket(
    state: Data<State>,
    request: HttpRequest,
    payload: Payload,
) -> Result<HttpResponse, Problem> {
    let (body, _place) = admit(&state, &request, payload, MAX_TICKET_REQUEST_BYTES).await?;
    let sealed = visit::issue_ticket(&state, origin(&request), &body).await?;
    Ok(reply(sealed))
}

pub async fn batch(
    state: Data<State>,
    request: HttpRequest,
    payload: Payload,
) -> Result<HttpResponse, Problem> {
    let (body, _place) = admit(&state, &request, payload, MAX_BATCH_BYTES).await?;
    let network =
        client::address(&request, &state.settings.trusted_proxies).map(rate_limit::network);
    let ack = visit::accept_batch(&state, origin(&request), network, &body).await?;
    Ok(reply(ack.encode().into()))
}

pub async fn pages(
    state: Data<State>,
    request: HttpRequest,
    payload: Payload,
) -> Result<HttpResponse, Problem> {
    let (body, _place) = admit(&state, &request, payload, MAX_JOURNEY_BYTES).await?;
    let tied = journey::accept(&state, origin(&request), &body).await?;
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
    state: &'a State,
    request: &HttpRequest,
    payload: Payload,
    max_bytes: usize,
) -> Result<(Bytes, Option<Place<'a, IpAddr>>), Problem> {
    let reading = body::read(request, payload, max_bytes, state.settings.request_timeout);
    let Some(client) = client::address(request, &state.settings.trusted_proxies) else {
        return Ok((reading.await?, None));
    };
    let place = state.rate_limit.enter(client)?;
    let declared = body::declared_bytes(request).and_then(|bytes| usize::try_from(bytes).ok());
    let paid = declared.filter(|bytes| *bytes <= max_bytes);
    let paid = paid.unwrap_or(rate_limit::BYTES_PER_REQUEST);
    state.rate_limit.admit(client, paid).await?;
    let body = reading.await?;
    if let unpaid @ 1.. = body.len().saturating_sub(paid) {
        state.rate_limit.admit(client, unpaid).await?;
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
