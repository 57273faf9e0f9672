//! Evidence documents, and the keys that check them.

use actix_web::HttpResponse;
use actix_web::http::{StatusCode, header};
use actix_web::web::{Data, Path};
use kinesic_store::Store;

use super::auth::Backend;
use crate::evidence::{CONTENT_TYPE, KeySet};
use crate::http::Problem;

pub async fn document(
    backend: Backend,
    store: Data<Store>,
    id: Path<String>,
) -> Result<HttpResponse, Problem> {
    let document = store.evidence(backend.site.id, &id).await?.ok_or_else(|| {
        let detail = "This site has no evidence for that id. Only an assessment with a `transaction` has any.";
        Problem::new(StatusCode::NOT_FOUND, "not_found", detail)
    })?;
    Ok(HttpResponse::Ok()
        .content_type(CONTENT_TYPE)
        .insert_header((header::CACHE_CONTROL, "no-store"))
        .body(document))
}

pub async fn keys(store: Data<Store>) -> Result<HttpResponse, Problem> {
    let keys = KeySet::of(&store.evidence_keys().await?);
    Ok(HttpResponse::Ok()
        .insert_header((header::CACHE_CONTROL, "max-age=30"))
        .insert_header((header::ACCESS_CONTROL_ALLOW_ORIGIN, "*"))
        .json(keys))
}
