//! Every route outside the dashboard, with all that it can answer.

use kinesic_engine::request::AssessRequest;
use kinesic_engine::view::reply;
use kinesic_wire::limits::{MAX_BATCH_BYTES, MAX_JOURNEY_BYTES, MAX_TICKET_REQUEST_BYTES};
use utoipa::openapi::path::HttpMethod::{Get, Options, Post};
use utoipa::openapi::path::ParameterIn::{Header, Query};

use super::route::{JSON, Route, text};
use super::{METRICS_TOKEN, SITE_SECRET};
use crate::assess::retry;
use crate::evidence;
use crate::reviews::appeal;
use crate::routes::{assessments, health, lookup, siteverify, status};
use crate::siteverify::{Siteverified, SiteverifyRequest};

const BYTES: &str = "application/octet-stream";
const SCRIPT: &str = "text/javascript";

pub fn all() -> impl Iterator<Item = Route> {
    let groups = [
        verdicts(),
        super::accounts::routes(),
        compatible(),
        for_pages(),
        for_operators(),
    ];
    groups.into_iter().flatten()
}

#[rustfmt::skip]
fn verdicts() -> Vec<Route> {
    let key = text().max_length(Some(retry::MAX_KEY_BYTES));
    vec![
        Route::new(Post, "/v1/assess", "assess", "Turn a token into a verdict")
            .for_backends()
            .optional(Header, "Idempotency-Key", "A retry with it gets the first reply.", key)
            .takes::<AssessRequest>(assessments::MAX_BODY_BYTES)
            .returns::<reply::Assessed>(),
        Route::new(Get, "/v1/assessments/{id}", "getAssessment", "A stored verdict")
            .for_backends()
            .returns::<reply::StoredAssessment>()
            .problems(&[404]),
        Route::new(Post, "/v1/assessments/{id}/outcome", "reportOutcome", "Report what followed")
            .for_backends()
            .takes::<assessments::OutcomeRequest>(assessments::MAX_OUTCOME_BYTES)
            .returns::<reply::Outcome>()
            .problems(&[404]),
        Route::new(Post, "/v1/assessments/{id}/appeal", "fileAppeal", "Appeal for a stopped visitor")
            .for_backends()
            .may_take::<appeal::AppealRequest>(&[JSON], appeal::MAX_BODY_BYTES)
            .returns::<appeal::Appeal>()
            .problems(&[400, 404, 408, 409, 413]),
        Route::new(Get, "/v1/assessments/{id}/appeal", "getAppeal", "An appeal's result")
            .for_backends()
            .returns::<appeal::Appeal>()
            .problems(&[404]),
        Route::new(Get, "/v1/assessments/{id}/evidence", "getEvidence", "A transaction's signed evidence")
            .for_backends()
            .answers_raw(200, &[evidence::CONTENT_TYPE])
            .problems(&[404]),
        Route::new(Get, "/.well-known/jwks.json", "evidenceKeys", "The keys that check evidence")
            .returns::<evidence::KeySet>()
            .problems(&[500, 503]),
        Route::new(Post, "/v1/lookup", "lookup", "Facts about an IP or email address")
            .for_backends()
            .takes::<lookup::LookupRequest>(lookup::MAX_BODY_BYTES)
            .returns::<lookup::Facts>(),
    ]
}

fn compatible() -> Vec<Route> {
    let encodings = [
        "application/x-www-form-urlencoded",
        "multipart/form-data",
        JSON,
    ];
    let vendors = [
        ("/turnstile/v0/siteverify", "Turnstile"),
        ("/recaptcha/api/siteverify", "Recaptcha"),
        ("/siteverify", "HCaptcha"),
    ];
    let mut routes = Vec::new();
    for (path, vendor) in vendors {
        let summary = format!("Verify a token as {vendor} does");
        let get = Route::new(Get, path, &format!("verify{vendor}ByQuery"), &summary)
            .optional(Query, "secret", "The site's secret.", text())
            .optional(Query, "response", "The token.", text())
            .optional(Query, "remoteip", "The visitor's address.", text());
        let post = Route::new(Post, path, &format!("verify{vendor}"), &summary)
            .may_take::<SiteverifyRequest>(&encodings, siteverify::MAX_BODY_BYTES);
        let answer = |route: Route, status| route.answers::<Siteverified>(status, JSON);
        routes.extend([get, post].map(|route| [200, 500, 503].into_iter().fold(route, answer)));
    }
    routes
}

#[rustfmt::skip]
fn for_pages() -> Vec<Route> {
    let from_collector = |route: Route, max_bytes| {
        route.optional(Header, "Origin", "The page's origin.", text())
            .takes_bytes(max_bytes)
            .answers_raw(200, &[BYTES])
            .problems(&[403, 429, 500, 503])
    };
    let ticket = Route::new(Post, "/v1/ticket", "ticket", "Start a visit");
    let batch = Route::new(Post, "/v1/batch", "batch", "Add records to a visit");
    let pages = Route::new(Post, "/v1/pages", "pages", "Take a tab's page views for its account");
    vec![
        from_collector(ticket, MAX_TICKET_REQUEST_BYTES),
        from_collector(batch, MAX_BATCH_BYTES),
        from_collector(pages, MAX_JOURNEY_BYTES),
        Route::new(Options, "/v1/ticket", "ticketPreflight", "CORS").answers_raw(204, &[]),
        Route::new(Options, "/v1/batch", "batchPreflight", "CORS").answers_raw(204, &[]),
        Route::new(Options, "/v1/pages", "pagesPreflight", "CORS").answers_raw(204, &[]),
        Route::new(Get, "/v1/kinesic.js", "loader", "The collector's loader")
            .answers_raw(200, &[SCRIPT]),
        Route::new(Get, "/v1/compat.js", "compat", "Stands in for a captcha's script")
            .answers_raw(200, &[SCRIPT]),
        Route::new(Get, "/v1/collector/{build}/{name}", "collectorFile", "A part of the collector")
            .answers_raw(200, &[SCRIPT, "application/wasm"])
            .problems(&[404]),
    ]
}

#[rustfmt::skip]
fn for_operators() -> Vec<Route> {
    vec![
        Route::new(Get, "/v1/status", "status", "How the scorer sees itself and the caller")
            .secured(None)
            .secured(SITE_SECRET)
            .returns::<status::Status>()
            .problems(&[503]),
        Route::new(Get, "/healthz", "alive", "Whether the process serves")
            .returns::<health::Health>(),
        Route::new(Get, "/readyz", "ready", "Whether the database can be read")
            .returns::<health::Health>()
            .problems(&[503]),
        Route::new(Get, "/metrics", "metrics", "Metrics for Prometheus")
            .secured(None)
            .secured(METRICS_TOKEN)
            .answers_raw(200, &["application/openmetrics-text"])
            .problems(&[500]),
        Route::new(Get, "/openapi.json", "openapi", "This document")
            .answers_raw(200, &[JSON]),
    ]
}
