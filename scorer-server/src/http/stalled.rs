//! Closes a connection whose client has stopped taking its reply, or has vanished.
//!
//! actix has no time limit for writing, so the kernel is given one.

use std::any::Any;
use std::time::Duration;

use actix_web::dev::Extensions;

/// Longer than a request has, because a phone in a tunnel comes back.
const PATIENCE_IN_REQUEST_TIMEOUTS: u32 = 3;

/// For `HttpServer::on_connect`.
pub fn close_if_stalled(request_timeout: Duration) -> impl Fn(&dyn Any, &mut Extensions) {
    let patience = request_timeout.saturating_mul(PATIENCE_IN_REQUEST_TIMEOUTS);
    move |connection, _| limit_writes(connection, patience)
}

#[cfg(target_os = "linux")]
fn limit_writes(connection: &dyn Any, patience: Duration) {
    if let Some(stream) = connection.downcast_ref::<tokio::net::TcpStream>()
        && let Err(cause) = socket2::SockRef::from(stream).set_tcp_user_timeout(Some(patience))
    {
        tracing::debug!(%cause, "cannot limit the time for a reply");
    }
}

#[cfg(not(target_os = "linux"))]
fn limit_writes(_: &dyn Any, _: Duration) {}
