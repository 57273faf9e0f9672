//! The routes for events and accounts, and their requests.
#![expect(dead_code, reason = "only the requests' schemas are used")]

use utoipa::ToSchema;
use utoipa::openapi::path::HttpMethod::{Delete, Get, Patch, Post};

use super::route::Route;
use super::values::{AccountState, Id, Ip};
use crate::accounts::Receipt;
use crate::accounts::reply::ShownAccount;
use crate::routes::accounts::{MAX_EVENTS_BYTES, MAX_RULING_BYTES};

#[rustfmt::skip]
pub fn routes() -> Vec<Route> {
    let path = "/v1/accounts/{id}";
    let of_one = |route: Route| route.for_backends().problems(&[400, 404]);
    vec![
        Route::new(Post, "/v1/events", "sendEvents", "Store what accounts do after signup")
            .for_backends()
            .takes::<EventsRequest>(MAX_EVENTS_BYTES)
            .problems(&[429])
            .returns::<Receipt>(),
        of_one(Route::new(Get, path, "getAccount", "An account's state"))
            .returns::<ShownAccount>(),
        of_one(Route::new(Patch, path, "setAccountState", "Lift or set an account's state"))
            .takes::<StateRequest>(MAX_RULING_BYTES)
            .returns::<ShownAccount>(),
        of_one(Route::new(Delete, path, "eraseAccount", "Erase an account"))
            .answers_raw(204, &[]),
        of_one(Route::new(Get, "/v1/account-exports/{id}", "exportAccount", "All that is kept of it"))
            .answers_raw(200, &["application/x-ndjson"]),
    ]
}

#[derive(ToSchema)]
struct EventsRequest {
    /// One bad event refuses them all.
    #[schema(max_items = 1000)]
    events: Vec<Event>,
}

#[derive(ToSchema)]
struct Event {
    /// Unique in the site. One that was used before is skipped.
    id: Id,
    /// As in `/v1/assess`.
    account: Id,
    /// `signup`, `login`, `key_created`, `page_view`, `api_call`, or your own.
    #[schema(min_length = 1, max_length = 64, pattern = r"^[^\x00]*$")]
    r#type: String,
    /// After the start of 1970, and at most a day ahead.
    #[schema(format = DateTime)]
    time: String,
    /// The call's or the page's path.
    #[schema(max_length = 2048, pattern = r"^[^\x00]*$")]
    endpoint: Option<String>,
    /// The call's HTTP status.
    #[schema(minimum = 100, maximum = 599)]
    status: Option<u16>,
    /// The caller's address.
    ip: Option<Ip>,
    /// How long the page was visible. Needed with `hidden_ms` or `depth_percent`.
    visible_ms: Option<u32>,
    /// How long the page was hidden.
    hidden_ms: Option<u32>,
    /// How far the page was scrolled.
    #[schema(maximum = 100)]
    depth_percent: Option<u8>,
}

#[derive(ToSchema)]
struct StateRequest {
    state: AccountState,
}
