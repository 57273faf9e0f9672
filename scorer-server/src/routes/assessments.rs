//! The routes that a site's backend calls for a verdict.

use actix_web::http::StatusCode;
use actix_web::web::{Data, Path, Payload};
use actix_web::{HttpResponse, Resource};
use kinesic_engine::AssessmentRecord;
use kinesic_engine::outcome::{Label, Outcome, StepUp};
use kinesic_engine::request::schema;
use kinesic_engine::view::reply::{self, Assessed, StoredAssessment};
use kinesic_store::Store;
use utoipa::ToSchema;

use super::auth::Backend;
use super::private;
use crate::assess::{Assessor, retry};
use crate::clock;
use crate::http::Problem;
use crate::http::json::Fields;
use crate::outcomes::Outcomes;
use crate::reviews::appeal;

/// Far above a real request, so that an oversized token still gets its verdict.
pub const MAX_BODY_BYTES: usize = 256 * 1024;
pub const MAX_OUTCOME_BYTES: usize = 16 * 1024;

/// At least one field is needed.
#[derive(ToSchema)]
pub struct OutcomeRequest {
    /// How your own check ended.
    #[schema(value_type = Option<schema::StepUp>)]
    step_up: Option<StepUp>,
    /// What the visitor turned out to be. `false_positive` is legitimate, and stopped.
    #[schema(value_type = Option<schema::Label>)]
    label: Option<Label>,
}

pub async fn assess(
    backend: Backend,
    assessor: Data<Assessor>,
    payload: Payload,
) -> Result<HttpResponse, Problem> {
    let body = backend.body(payload, MAX_BODY_BYTES).await?;
    let key = retry::key_of(&backend.request)?;
    let record = assessor.assess_once(&backend.site, &body, key, clock::now_unix_ms());
    Ok(private(Assessed::from(&record.await?)))
}

pub async fn show(
    backend: Backend,
    store: Data<Store>,
    id: Path<String>,
) -> Result<HttpResponse, Problem> {
    let record = find(&backend, &store, &id).await?;
    let outcome = store.outcome(backend.site.id, &id).await?;
    Ok(private(StoredAssessment::new(&record, outcome)))
}

pub async fn report(
    backend: Backend,
    outcomes: Data<Outcomes>,
    id: Path<String>,
    payload: Payload,
) -> Result<HttpResponse, Problem> {
    let body = backend.body(payload, MAX_OUTCOME_BYTES).await?;
    let OutcomeRequest { step_up, label } = OutcomeRequest::parse(&body)?;
    let report = Outcome {
        step_up,
        label,
        time_unix_ms: clock::now_unix_ms(),
    };
    let record = find(&backend, &outcomes.store, &id).await?;
    let outcome = outcomes.report(&record, report).await?;
    Ok(HttpResponse::Ok().json(reply::Outcome::from(outcome.ok_or_else(not_found)?)))
}

pub fn appeals(path: &str) -> Resource {
    let resource = super::resource(path, "GET, HEAD, POST").post(file_appeal);
    resource.get(show_appeal).head(show_appeal)
}

async fn file_appeal(
    backend: Backend,
    store: Data<Store>,
    id: Path<String>,
    payload: Payload,
) -> Result<HttpResponse, Problem> {
    let body = backend.body(payload, appeal::MAX_BODY_BYTES).await?;
    let record = find(&backend, &store, &id).await?;
    Ok(HttpResponse::Ok().json(appeal::file(&store, &record, &body).await?))
}

async fn show_appeal(
    backend: Backend,
    store: Data<Store>,
    id: Path<String>,
) -> Result<HttpResponse, Problem> {
    Ok(private(appeal::find(&store, backend.site.id, &id).await?))
}

async fn find(backend: &Backend, store: &Store, id: &str) -> Result<AssessmentRecord, Problem> {
    (store.assessment_record(backend.site.id, id).await?).ok_or_else(not_found)
}

fn not_found() -> Problem {
    let detail = "This site has no assessment with that id.";
    Problem::new(StatusCode::NOT_FOUND, "not_found", detail)
}

impl OutcomeRequest {
    fn parse(body: &[u8]) -> Result<Self, Problem> {
        let fields = Fields::parse(body)?;
        match (fields.one_of("step_up")?, fields.one_of("label")?) {
            (None, None) => Err(Problem::invalid_field("step_up", "or `label` is needed")),
            (step_up, label) => Ok(Self { step_up, label }),
        }
    }
}
