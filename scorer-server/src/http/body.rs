//! Reads a request's body within a size and a time.

use std::time::Duration;

use actix_web::HttpRequest;
use actix_web::http::{StatusCode, header};
use actix_web::web::{Bytes, Payload};

use super::Problem;

pub async fn read(
    request: &HttpRequest,
    payload: Payload,
    max_bytes: usize,
    timeout: Duration,
) -> Result<Bytes, Problem> {
    if declared_bytes(request).is_some_and(|bytes| bytes > max_bytes as u64) {
        return Err(too_large(max_bytes));
    }
    tokio::time::timeout(timeout, payload.to_bytes_limited(max_bytes))
        .await
        .map_err(|_| too_slow(timeout))?
        .map_err(|_| too_large(max_bytes))?
        .map_err(|_| {
            Problem::new(
                StatusCode::BAD_REQUEST,
                "malformed",
                "The body was cut short.",
            )
        })
}

pub fn declared_bytes(request: &HttpRequest) -> Option<u64> {
    let value = request.headers().get(header::CONTENT_LENGTH)?;
    value.to_str().ok()?.parse().ok()
}

fn too_large(max_bytes: usize) -> Problem {
    let detail = format!("The body is over this route's limit of {max_bytes} bytes.");
    Problem::new(StatusCode::PAYLOAD_TOO_LARGE, "too_large", detail)
}

fn too_slow(timeout: Duration) -> Problem {
    let detail = format!("The body did not arrive within {} s.", timeout.as_secs());
    Problem::new(StatusCode::REQUEST_TIMEOUT, "timeout", detail)
}
