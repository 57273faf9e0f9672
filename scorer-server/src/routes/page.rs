//! The routes that the collector calls.

use actix_web::http::{Method, header};
use actix_web::web::{self, Bytes, Data, Payload};
use actix_web::{HttpRequest, HttpResponse, Resource};
use kinesic_wire::Journey;
use kinesic_wire::limits::{MAX_BATCH_BYTES, MAX_JOURNEY_BYTES, MAX_TICKET_REQUEST_BYTES};

use crate::http::{Problem, body, client, rate_limit};
use crate::state::State;
use crate::{journey, visit};

pub async fn ticket(
    state: Data<State>,
    request: HttpRequest,
    payload: Payload,
) -> Result<HttpResponse, Problem> {
    let body = admit(&state, &request, payload, MAX_TICKET_REQUEST_BYTES).await?;
    let sealed = visit::issue_ticket(&state, origin(&request), &body).await?;
    Ok(reply(sealed))
}

pub async fn batch(
    state: Data<State>,
    request: HttpRequest,
    payload: Payload,
) -> Result<HttpResponse, Problem> {
    let body = admit(&state, &request, payload, MAX_BATCH_BYTES).await?;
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
    let body = admit(&state, &request, payload, MAX_JOURNEY_BYTES).await?;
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

async fn admit(
    state: &State,
    request: &HttpRequest,
    payload: Payload,
    max_bytes: usize,
) -> Result<Bytes, Problem> {
    let body = body::read(request, payload, max_bytes, state.settings.request_timeout).await?;
    if let Some(client) = client::address(request, &state.settings.trusted_proxies) {
        state.rate_limit.admit(client, body.len()).await?;
    }
    Ok(body)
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
