//! Every route of the API. `openapi` describes them.

pub mod accounts;
pub mod assessments;
mod auth;
mod collector;
mod evidence;
pub mod health;
pub mod lookup;
mod page;
pub mod siteverify;
pub mod status;

use actix_web::http::{Method, StatusCode, header};
use actix_web::web::{self, ServiceConfig};
use actix_web::{FromRequest, Handler, HttpResponse, Resource, Responder};
use serde::Serialize;

use crate::http::Problem;
use crate::siteverify::Dialect::{HCaptcha, Recaptcha, Turnstile};

pub fn configure(routes: &mut ServiceConfig) {
    routes
        .service(page::cross_origin(post("/v1/ticket", page::ticket)))
        .service(page::cross_origin(post("/v1/batch", page::batch)))
        .service(page::cross_origin(post("/v1/pages", page::pages)))
        .service(get("/v1/kinesic.js", collector::loader))
        .service(get("/v1/compat.js", collector::compat))
        .service(get("/v1/collector/{build}/{name}", collector::part))
        .service(post("/v1/assess", assessments::assess))
        .service(get("/v1/assessments/{id}", assessments::show))
        .service(post("/v1/assessments/{id}/outcome", assessments::report))
        .service(assessments::appeals("/v1/assessments/{id}/appeal"))
        .service(get("/v1/assessments/{id}/evidence", evidence::document))
        .service(get("/.well-known/jwks.json", evidence::keys))
        .service(post("/v1/events", accounts::events))
        .service(accounts::account("/v1/accounts/{id}"))
        .service(accounts::exports("/v1/account-exports/{id}"))
        .service(post("/v1/lookup", lookup::lookup))
        .service(siteverify::resource("/turnstile/v0/siteverify", Turnstile))
        .service(siteverify::resource("/recaptcha/api/siteverify", Recaptcha))
        .service(siteverify::resource("/siteverify", HCaptcha))
        .service(get("/v1/status", health::status))
        .service(get("/healthz", health::alive))
        .service(get("/readyz", health::ready))
        .service(get("/metrics", health::metrics))
        .default_service(web::to(not_found));
}

pub fn get<A: FromRequest + 'static>(
    path: &str,
    handler: impl Handler<A, Output: Responder>,
) -> Resource {
    (resource(path, "GET, HEAD").get(handler.clone())).head(handler)
}

fn post<A: FromRequest + 'static>(
    path: &str,
    handler: impl Handler<A, Output: Responder>,
) -> Resource {
    resource(path, "POST").post(handler)
}

fn resource(path: &str, allowed: &'static str) -> Resource {
    web::resource(path).default_service(web::to(move |method: Method| async move {
        let detail = format!("This route takes {allowed}, not {method}.");
        let problem = Problem::new(StatusCode::METHOD_NOT_ALLOWED, "method_not_allowed", detail);
        Err::<&str, _>(problem.with_header(header::ALLOW, allowed))
    }))
}

/// A JSON reply that no cache may keep.
fn private(body: impl Serialize) -> HttpResponse {
    (HttpResponse::Ok().insert_header((header::CACHE_CONTROL, "no-store"))).json(body)
}

async fn not_found() -> Result<&'static str, Problem> {
    Err(no_such_route())
}

fn no_such_route() -> Problem {
    let detail = "The scorer has no such route.";
    Problem::new(StatusCode::NOT_FOUND, "not_found", detail)
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_manual_lists_every_route() {
        let manual = include_str!("../../../docs/api.md");
        let (source, _) = include_str!("mod.rs").split_once("pub fn get<").unwrap();
        let paths = Vec::from_iter(source.split('"').skip(1).step_by(2));
        assert!(paths.contains(&"/v1/assess"));
        for path in paths {
            assert!(manual.contains(&format!("{path}`")), "{path}");
        }
    }
}
