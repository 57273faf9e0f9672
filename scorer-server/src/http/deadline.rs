//! Answers a call that a silent database would hold for ever.

use std::time::Duration;

use actix_web::Error;
use actix_web::body::BoxBody;
use actix_web::dev::{ServiceRequest, ServiceResponse};
use actix_web::http::{Method, header};
use actix_web::middleware::Next;
use actix_web::web::Data;
use kinesic_store::StoreError;

use super::Problem;
use crate::settings::Settings;

/// Beyond the time that the call's body may take.
const PATIENCE: Duration = Duration::from_secs(10);

pub async fn answer_in_time(
    settings: Data<Settings>,
    request: ServiceRequest,
    next: Next<BoxBody>,
) -> Result<ServiceResponse, Error> {
    if may_take_long(&request) {
        return next.call(request).await;
    }
    let has_body = [header::CONTENT_LENGTH, header::TRANSFER_ENCODING]
        .iter()
        .any(|name| request.headers().contains_key(name));
    let patience = PATIENCE + settings.request_timeout * u32::from(has_body);
    let answered = tokio::time::timeout(patience, next.call(request)).await;
    answered.map_err(|_| Problem::from(StoreError::Silent))?
}

/// Erasures, exports and the dashboard work through any number of rows.
fn may_take_long(request: &ServiceRequest) -> bool {
    let path = request.path();
    request.method() == Method::DELETE
        || path.starts_with("/admin")
        || path.starts_with("/v1/account-exports/")
}
