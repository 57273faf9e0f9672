//! The yardstick for batches: an actix route that verifies one signature, and does nothing else.

use std::net::SocketAddr;

use actix_web::web::{self, Bytes};
use actix_web::{App, HttpResponse, HttpServer};
use ed25519_dalek::{Signature, VerifyingKey};

pub async fn serve(address: SocketAddr) -> std::io::Result<()> {
    let server = HttpServer::new(|| App::new().route("/v1/batch", web::post().to(batch)));
    server.tcp_nodelay(true).bind(address)?.run().await
}

async fn batch(body: Bytes) -> HttpResponse {
    match verify(&body) {
        Some(()) => HttpResponse::Ok().finish(),
        None => HttpResponse::BadRequest().finish(),
    }
}

/// Takes the public key, then a signed batch.
fn verify(body: &[u8]) -> Option<()> {
    let (key, signed) = body.split_first_chunk()?;
    let (message, signature) = signed.split_last_chunk()?;
    let key = VerifyingKey::from_bytes(key).ok()?;
    (key.verify_strict(message, &Signature::from_bytes(signature))).ok()
}
