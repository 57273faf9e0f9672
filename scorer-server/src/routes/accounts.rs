//! The routes for events and accounts.

use actix_web::http::{StatusCode, header};
use actix_web::web::{Data, Payload};
use actix_web::{HttpRequest, HttpResponse, Resource};
use kinesic_wire::SiteId;
use percent_encoding::percent_decode_str;

use crate::accounts::export::Export;
use crate::accounts::reply::ShownAccount;
use crate::accounts::{self, events};
use crate::clock;
use crate::http::json::Fields;
use crate::http::{Problem, auth, body};
use crate::outcome::one_of;
use crate::state::State;

/// A thousand events with every field at its longest.
pub const MAX_EVENTS_BYTES: usize = 4 << 20;
pub const MAX_RULING_BYTES: usize = 16 * 1024;

pub fn account(path: &str) -> Resource {
    let resource = super::resource(&with_any_id(path), "GET, HEAD, PATCH, DELETE");
    resource.get(show).head(show).patch(rule).delete(erase)
}

pub fn exports(path: &str) -> Resource {
    super::get(&with_any_id(path), export)
}

pub async fn events(
    state: Data<State>,
    request: HttpRequest,
    payload: Payload,
) -> Result<HttpResponse, Problem> {
    let site = auth::site(&state, &request).await?;
    let _place = state.event_calls.enter(site.id)?;
    let timeout = state.settings.request_timeout;
    let body = body::read(&request, payload, MAX_EVENTS_BYTES, timeout).await?;
    let events = events::parse(&body, clock::now_unix_ms())?;
    Ok(HttpResponse::Ok().json(accounts::ingest(&state, site.id, &events).await?))
}

async fn show(state: Data<State>, request: HttpRequest) -> Result<HttpResponse, Problem> {
    let site = auth::site(&state, &request).await?;
    shown(&state, site.id, &id(&request)?).await
}

async fn rule(
    state: Data<State>,
    request: HttpRequest,
    payload: Payload,
) -> Result<HttpResponse, Problem> {
    let (site, id) = (auth::site(&state, &request).await?.id, id(&request)?);
    let timeout = state.settings.request_timeout;
    let fields = Fields::parse(&body::read(&request, payload, MAX_RULING_BYTES, timeout).await?)?;
    let wanted = one_of(&fields, "state")?;
    let wanted = wanted.ok_or_else(|| Problem::invalid_field("state", "is missing"))?;
    let (settings, now) = (accounts::settings(&state, site), clock::now_unix_ms());
    (state
        .store
        .set_account_state(site, &id, wanted, &settings, now))
    .await?;
    shown(&state, site, &id).await
}

async fn erase(state: Data<State>, request: HttpRequest) -> Result<HttpResponse, Problem> {
    let site = auth::site(&state, &request).await?;
    match state.store.erase_account(site.id, &id(&request)?).await? {
        true => Ok(HttpResponse::NoContent().finish()),
        false => Err(not_found()),
    }
}

async fn export(state: Data<State>, request: HttpRequest) -> Result<HttpResponse, Problem> {
    let site = auth::site(&state, &request).await?.id;
    let settings = accounts::settings(&state, site);
    let export = Export::new(state.store.clone(), site, id(&request)?, settings);
    Ok(HttpResponse::Ok()
        .content_type("application/x-ndjson")
        .insert_header((header::CACHE_CONTROL, "no-store"))
        .streaming(export.stream().await?.ok_or_else(not_found)?))
}

async fn shown(state: &State, site: SiteId, id: &str) -> Result<HttpResponse, Problem> {
    let (settings, now) = (accounts::settings(state, site), clock::now_unix_ms());
    let account = state.store.account(site, id, &settings, now).await?;
    Ok(HttpResponse::Ok()
        .insert_header((header::CACHE_CONTROL, "no-store"))
        .json(ShownAccount::from(account.ok_or_else(not_found)?)))
}

/// An id may have slashes in it.
fn with_any_id(path: &str) -> String {
    path.replace("{id}", "{id:(?s:.+)}")
}

/// From the path as it was sent: the router's copy is partly decoded, and `%2541` is not `A`.
fn id(request: &HttpRequest) -> Result<String, Problem> {
    let encoded = request.uri().path().splitn(4, '/').nth(3);
    let id = percent_decode_str(encoded.unwrap_or_default()).decode_utf8();
    let id = id.map_err(|_| Problem::invalid_field("id", "is not percent-encoded UTF-8"))?;
    Ok(id.trim().into())
}

fn not_found() -> Problem {
    let detail = "This site has no account with that id.";
    Problem::new(StatusCode::NOT_FOUND, "not_found", detail)
}
