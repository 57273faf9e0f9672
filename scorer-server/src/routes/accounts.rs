//! The routes for events and accounts.

use actix_web::http::{StatusCode, header};
use actix_web::web::{Data, Payload};
use actix_web::{HttpRequest, HttpResponse, Resource};
use kinesic_detect::account::State;
use kinesic_engine::request::schema;
use kinesic_store::Store;
use percent_encoding::percent_decode_str;
use utoipa::ToSchema;

use super::auth::Backend;
use crate::accounts::Accounts;
use crate::accounts::events::EventsRequest;
use crate::accounts::export::Export;
use crate::accounts::reply::ShownAccount;
use crate::clock;
use crate::http::Problem;
use crate::http::json::Fields;

/// A thousand events with every field at its longest.
pub const MAX_EVENTS_BYTES: usize = 4 << 20;
pub const MAX_RULING_BYTES: usize = 16 * 1024;

#[derive(ToSchema)]
pub struct StateRequest {
    #[schema(value_type = schema::AccountState)]
    state: State,
}

pub fn account(path: &str) -> Resource {
    let resource = super::resource(&with_any_id(path), "GET, HEAD, PATCH, DELETE");
    resource.get(show).head(show).patch(rule).delete(erase)
}

pub fn exports(path: &str) -> Resource {
    super::get(&with_any_id(path), export)
}

pub async fn events(
    backend: Backend,
    accounts: Data<Accounts>,
    payload: Payload,
) -> Result<HttpResponse, Problem> {
    let _place = accounts.event_calls.enter(backend.site.id)?;
    let body = backend.body(payload, MAX_EVENTS_BYTES).await?;
    let events = EventsRequest::parse(&body, clock::now_unix_ms())?.into_events();
    Ok(HttpResponse::Ok().json(accounts.ingest(backend.site.id, &events).await?))
}

async fn show(
    backend: Backend,
    store: Data<Store>,
    accounts: Data<Accounts>,
) -> Result<HttpResponse, Problem> {
    let (site, id) = (backend.site.id, id(&backend.request)?);
    let (settings, now) = (accounts.settings(site), clock::now_unix_ms());
    let account = store.account(site, &id, &settings, now).await?;
    Ok(super::private(ShownAccount::from(
        account.ok_or_else(not_found)?,
    )))
}

async fn rule(
    backend: Backend,
    store: Data<Store>,
    accounts: Data<Accounts>,
    payload: Payload,
) -> Result<HttpResponse, Problem> {
    let (site, id) = (backend.site.id, id(&backend.request)?);
    let request = StateRequest::parse(&backend.body(payload, MAX_RULING_BYTES).await?)?;
    let (settings, now) = (accounts.settings(site), clock::now_unix_ms());
    (store.set_account_state(site, &id, request.state, &settings, now)).await?;
    show(backend, store, accounts).await
}

async fn erase(backend: Backend, store: Data<Store>) -> Result<HttpResponse, Problem> {
    match (store.erase_account(backend.site.id, &id(&backend.request)?)).await? {
        true => Ok(HttpResponse::NoContent().finish()),
        false => Err(not_found()),
    }
}

async fn export(
    backend: Backend,
    store: Data<Store>,
    accounts: Data<Accounts>,
) -> Result<HttpResponse, Problem> {
    let (site, id) = (backend.site.id, id(&backend.request)?);
    let export = Export::new(store.into_inner(), site, id, accounts.settings(site));
    Ok(HttpResponse::Ok()
        .content_type("application/x-ndjson")
        .insert_header((header::CACHE_CONTROL, "no-store"))
        .streaming(export.stream().await?.ok_or_else(not_found)?))
}

impl StateRequest {
    fn parse(body: &[u8]) -> Result<Self, Problem> {
        let state = Fields::parse(body)?.one_of("state")?;
        let state = state.ok_or_else(|| Problem::invalid_field("state", "is missing"))?;
        Ok(Self { state })
    }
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
