//! The routes for events and accounts.

use utoipa::openapi::path::HttpMethod::{Delete, Get, Patch, Post};

use super::route::Route;
use crate::accounts::Receipt;
use crate::accounts::events::EventsRequest;
use crate::accounts::reply::ShownAccount;
use crate::routes::accounts::{MAX_EVENTS_BYTES, MAX_RULING_BYTES, StateRequest};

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
