//! A site's appeal for a visitor who was stopped.

use actix_web::http::StatusCode;
use kinesic_engine::{AssessmentRecord, review};
use kinesic_store::{CaseKind, Named, Store};
use kinesic_wire::SiteId;
use serde::Serialize;

use crate::clock;
use crate::http::Problem;
use crate::http::json::Fields;

/// JSON may spend six bytes on one of the message.
pub const MAX_BODY_BYTES: usize = 32 * 1024;
const MAX_MESSAGE_BYTES: usize = 4000;

#[derive(Serialize, utoipa::ToSchema)]
pub struct Appeal {
    /// The assessment's id.
    assessment: String,
    /// `open`, `approved` or `rejected`.
    status: &'static str,
    /// When the first call came.
    #[schema(format = DateTime)]
    filed: String,
    /// Null while the appeal is open.
    #[schema(format = DateTime)]
    decided: Option<String>,
}

/// The body may also be empty.
#[derive(Default, utoipa::ToSchema)]
pub struct AppealRequest {
    /// What the visitor says, for the reviewer. Up to 4,000 bytes.
    message: Option<String>,
}

/// Filing it again changes nothing, so a call can be retried.
pub async fn file(
    store: &Store,
    record: &AssessmentRecord,
    body: &[u8],
) -> Result<Appeal, Problem> {
    let (site, id) = (record.header.site, &record.header.id);
    let mut request = AppealRequest::default();
    if !body.trim_ascii().is_empty() {
        request.message = Fields::parse(body.trim_ascii())?.text("message", MAX_MESSAGE_BYTES)?;
    }
    if !review::may_appeal(record, store.review_case(site, id).await?.as_ref()) {
        let detail =
            "The assessment neither stopped nor held the visitor, so there is nothing to appeal.";
        return Err(Problem::new(StatusCode::CONFLICT, "not_stopped", detail));
    }
    store
        .appeal(&record.header, request.message, clock::now_unix_ms())
        .await?;
    find(store, site, id).await
}

pub async fn find(store: &Store, site: SiteId, id: &str) -> Result<Appeal, Problem> {
    let case = store.review_case(site, id).await?;
    let Some(case) = case.filter(|it| it.kind == CaseKind::Appeal) else {
        let detail = "This site has filed no appeal for an assessment with that id.";
        return Err(Problem::new(StatusCode::NOT_FOUND, "not_found", detail));
    };
    Ok(Appeal {
        assessment: case.id,
        status: case.closing.map_or("open", |it| it.status.name()),
        filed: clock::rfc3339(case.opened_unix_ms),
        decided: case.closing.map(|it| clock::rfc3339(it.time_unix_ms)),
    })
}
