//! The OpenAPI document.
//!
//! To describe a route: derive `ToSchema` on the types of its request and reply, with a doc comment
//! on each field; list it in `routes`; and call it in tests/scorer/openapi.rs. docs/api.md's
//! field tables are made from those comments.

mod accounts;
mod route;
mod routes;

use std::sync::LazyLock;

use actix_web::HttpResponse;
use actix_web::http::header;
use actix_web::web::ServiceConfig;
use utoipa::openapi::security::{HttpAuthScheme, HttpBuilder, SecurityScheme};
use utoipa::openapi::{Components, InfoBuilder, OpenApi, Paths};

const SITE_SECRET: &str = "siteSecret";
const METRICS_TOKEN: &str = "metricsToken";

pub fn configure(app: &mut ServiceConfig) {
    static DOCUMENT: LazyLock<OpenApi> = LazyLock::new(document);
    let serve = || async {
        let for_any_page = (header::ACCESS_CONTROL_ALLOW_ORIGIN, "*");
        HttpResponse::Ok()
            .insert_header(for_any_page)
            .json(&*DOCUMENT)
    };
    app.service(crate::routes::get("/openapi.json", serve));
}

fn document() -> OpenApi {
    let (mut paths, mut components) = (Paths::new(), Components::new());
    for route in routes::all() {
        route.add_to(&mut paths, &mut components);
    }
    for (name, description) in [
        (SITE_SECRET, "The secret that `kinesic site add` prints."),
        (METRICS_TOKEN, "The scorer's `--metrics-token`."),
    ] {
        let bearer = HttpBuilder::new().scheme(HttpAuthScheme::Bearer);
        let scheme = SecurityScheme::Http(bearer.description(Some(description)).build());
        components.add_security_scheme(name, scheme);
    }
    let info = (InfoBuilder::new().title("Kinesic"))
        .version(env!("CARGO_PKG_VERSION"))
        .description(Some(env!("CARGO_PKG_DESCRIPTION")));
    let mut document = OpenApi::new(info.build(), paths);
    document.components = Some(components);
    document
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use actix_web::http::StatusCode;
    use actix_web::test::{self, TestRequest};
    use actix_web::{App, rt};
    use serde_json::Value;

    const METHODS: [&str; 6] = ["get", "post", "put", "patch", "delete", "options"];

    /// Asks the real router which methods each of its paths takes. The dashboard is no API.
    async fn served() -> BTreeSet<(String, &'static str)> {
        let app = test::init_service(
            App::new()
                .configure(crate::routes::configure)
                .configure(super::configure),
        )
        .await;
        let any = test::call_service(&app, TestRequest::default().to_request()).await;
        // actix lists its paths nowhere else.
        let map = format!("{:?}", any.request().resource_map());
        let patterns = (map.split("Single(\"").skip(1)).filter_map(|rest| rest.split('"').next());
        let mut served = BTreeSet::new();
        for pattern in patterns.filter(|it| !it.is_empty() && !it.starts_with("/admin")) {
            let path = crate::http::path_of(pattern.into());
            for method in METHODS {
                let request = TestRequest::with_uri(&path.replace(['{', '}'], ""))
                    .method(method.to_uppercase().parse().unwrap());
                let response = test::call_service(&app, request.to_request()).await;
                let is_routed = response.request().match_pattern().as_deref() == Some(pattern);
                if is_routed && response.status() != StatusCode::METHOD_NOT_ALLOWED {
                    served.insert((path.clone(), method));
                }
            }
        }
        served
    }

    fn described() -> BTreeSet<(String, &'static str)> {
        let document = serde_json::to_value(super::document()).unwrap();
        let paths = document["paths"].as_object().unwrap();
        let operations = |(path, item): (&String, &Value)| {
            let methods = METHODS.into_iter().filter(|it| item.get(it).is_some());
            Vec::from_iter(methods.map(|method| (path.clone(), method)))
        };
        paths.iter().flat_map(operations).collect()
    }

    #[test]
    fn the_document_has_every_route_and_no_other() {
        let (served, described) = (rt::System::new().block_on(served()), described());
        let missing = Vec::from_iter(served.difference(&described));
        assert!(missing.is_empty(), "add {missing:?} to openapi/routes.rs");
        let invented = Vec::from_iter(described.difference(&served));
        assert!(invented.is_empty(), "nothing serves {invented:?}");
    }
}
