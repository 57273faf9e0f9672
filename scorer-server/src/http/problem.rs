//! Error replies, as RFC 9457 problem details.

use std::fmt;

use actix_web::http::{StatusCode, header};
use actix_web::{HttpResponse, ResponseError};
use kinesic_store::StoreError;
use kinesic_wire::Refusal;
use serde::Serialize;
use utoipa::ToSchema;

use crate::logging::Throttle;

#[derive(Debug)]
pub struct Problem {
    status: StatusCode,
    /// Stable: programs match on it.
    code: &'static str,
    detail: String,
    field: Option<Box<str>>,
    header: Option<(header::HeaderName, String)>,
}

#[derive(Serialize, ToSchema)]
#[schema(as = Problem)]
pub struct ProblemDetails<'a> {
    /// The status in words.
    title: &'a str,
    status: u16,
    /// Stable: match on it.
    code: &'a str,
    /// The cause in words, which may change.
    detail: &'a str,
    /// The field at fault, if one is.
    #[serde(skip_serializing_if = "Option::is_none")]
    field: Option<&'a str>,
}

impl Problem {
    pub fn new(status: StatusCode, code: &'static str, detail: impl Into<String>) -> Self {
        Self {
            status,
            code,
            detail: detail.into(),
            field: None,
            header: None,
        }
    }

    pub fn invalid_field(field: &'static str, cause: impl fmt::Display) -> Self {
        let detail = format!("`{field}` {cause}.");
        Self {
            field: Some(field.into()),
            ..Self::new(StatusCode::BAD_REQUEST, "invalid_field", detail)
        }
    }

    /// Names the field as part of an item of a list. An empty field is the item itself.
    pub fn within(self, list: &str, index: usize) -> Self {
        self.inside(&format!("{list}[{index}]"))
    }

    /// Names the field as a member of an object.
    pub fn inside(mut self, outer: &str) -> Self {
        let inner = self.field.take().unwrap_or_default();
        let dot = if inner.is_empty() { "" } else { "." };
        let field = format!("{outer}{dot}{inner}");
        self.detail = (self.detail).replacen(&format!("`{inner}`"), &format!("`{field}`"), 1);
        self.field = Some(field.into());
        self
    }

    /// `what` is the thing refused, such as "batch".
    pub fn refused(what: &str, refusal: Refusal) -> Self {
        let status = match refusal {
            Refusal::TooLarge => StatusCode::PAYLOAD_TOO_LARGE,
            Refusal::ForgedTicket | Refusal::BadSignature | Refusal::TicketExpired => {
                StatusCode::FORBIDDEN
            }
            _ => StatusCode::BAD_REQUEST,
        };
        let detail = format!("The {what} was refused: {refusal}.");
        Self::new(status, refusal.code(), detail)
    }

    /// The cause goes to the log, and not to the caller.
    pub fn internal(cause: impl fmt::Display) -> Self {
        static LOG: Throttle = Throttle::new();
        if let Some(times) = LOG.pass() {
            tracing::error!(%cause, times, "a request failed");
        }
        let detail = "The scorer failed. Its log has the cause.";
        Self::new(StatusCode::INTERNAL_SERVER_ERROR, "internal", detail)
    }

    pub fn with_header(mut self, name: header::HeaderName, value: impl ToString) -> Self {
        self.header = Some((name, value.to_string()));
        self
    }
}

impl From<StoreError> for Problem {
    fn from(cause: StoreError) -> Self {
        static LOG: Throttle = Throttle::new();
        if let Some(times) = LOG.pass() {
            tracing::error!(%cause, times, "the database failed");
        }
        let detail = "The scorer cannot use its database now. Try again.";
        Self::new(StatusCode::SERVICE_UNAVAILABLE, "unavailable", detail)
            .with_header(header::RETRY_AFTER, 1)
    }
}

impl ResponseError for Problem {
    fn status_code(&self) -> StatusCode {
        self.status
    }

    fn error_response(&self) -> HttpResponse {
        tracing::debug!(status = self.status.as_u16(), code = self.code, "refused");
        let body = ProblemDetails {
            title: self.status.canonical_reason().unwrap_or_default(),
            status: self.status.as_u16(),
            code: self.code,
            detail: &self.detail,
            field: self.field.as_deref(),
        };
        let mut response = HttpResponse::build(self.status);
        if let Some(header) = self.header.clone() {
            response.insert_header(header);
        }
        response
            .content_type("application/problem+json")
            .insert_header((header::ACCESS_CONTROL_ALLOW_ORIGIN, "*"))
            .insert_header((header::ACCESS_CONTROL_EXPOSE_HEADERS, "Retry-After"))
            .json(body)
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.detail)
    }
}

impl std::error::Error for Problem {}
