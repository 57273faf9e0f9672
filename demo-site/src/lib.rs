//! A site that knows Kinesic only as a customer's would: a script tag and its HTTP API.

mod assessment;
mod fields;
mod kinesic;
mod pages;
mod routes;

use std::io;
use std::net::TcpListener;

use actix_web::dev::Server;
use actix_web::middleware::DefaultHeaders;
use actix_web::web::Data;
use actix_web::{App, HttpServer};

pub use kinesic::Kinesic;

/// The site runs while the returned server is awaited. Signals are left to the caller.
pub fn serve(listener: TcpListener, kinesic: Kinesic) -> io::Result<Server> {
    let kinesic = Data::new(kinesic);
    let app = move || {
        App::new()
            .app_data(kinesic.clone())
            .wrap(headers(&kinesic.url))
            .configure(routes::configure)
    };
    let server = HttpServer::new(app).workers(1).disable_signals();
    Ok(server.listen(listener)?.run())
}

fn headers(scorer: &str) -> DefaultHeaders {
    let policy = format!(
        "default-src 'none'; script-src 'self' {scorer} 'wasm-unsafe-eval'; connect-src {scorer}; \
         worker-src blob:; style-src 'self'; img-src 'self'; form-action 'self'; base-uri 'none'; \
         frame-ancestors 'none'"
    );
    DefaultHeaders::new()
        .add(("Content-Security-Policy", policy))
        .add(("X-Content-Type-Options", "nosniff"))
        .add(("Cache-Control", "no-cache"))
}
