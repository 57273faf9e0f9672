//! What `/metrics` reports.
//!
//! To add one: give it a field, register it in [`Metrics::new`], and add its row to
//! docs/metrics.md. A label's values must come from the code or the operator, never from a caller.

use std::sync::atomic::AtomicU64;
use std::time::{Duration, Instant};

use actix_web::Error;
use actix_web::body::BoxBody;
use actix_web::dev::{ServiceRequest, ServiceResponse};
use actix_web::middleware::Next;
use actix_web::web::Data;
use kinesic_detect::Decision;
use kinesic_store::{Channel, Named, Site, Store, Visits};
use prometheus_client::encoding::{EncodeLabelSet, text};
use prometheus_client::metrics::counter::Counter;
use prometheus_client::metrics::family::Family;
use prometheus_client::metrics::gauge::Gauge;
use prometheus_client::metrics::histogram::Histogram;
use prometheus_client::metrics::info::Info;
use prometheus_client::registry::{Metric, Registry};

use crate::{clock, http};

pub const CONTENT_TYPE: &str = "application/openmetrics-text; version=1.0.0; charset=utf-8";
const LATENCY_BUCKETS_S: [f64; 12] = [
    0.0005, 0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1.0, 5.0,
];
/// Anyone may scrape, so scrapes share what they ask of the database.
const READING_LIFE: Duration = Duration::from_secs(1);
const READING_TIMEOUT: Duration = Duration::from_secs(2);

type Labels<const N: usize, Value = &'static str> = [(&'static str, Value); N];

pub struct Metrics {
    requests: Family<Answered, Counter>,
    latency: Family<Labels<1, String>, Histogram>,
    verdicts: Family<Verdict, Counter>,
    token_errors: Family<TokenError, Counter>,
    attempts: Family<Labels<2>, Counter>,
    live_visits: Gauge<u64, AtomicU64>,
    outbox: Gauge<u64, AtomicU64>,
    outbox_age: Gauge<u64, AtomicU64>,
    database_up: Gauge,
    last_reading: tokio::sync::Mutex<Option<Instant>>,
    registry: Registry,
}

#[derive(Debug, Clone, PartialEq, Eq, Hash, EncodeLabelSet)]
struct Answered {
    route: String,
    status: u16,
}

#[derive(Debug, Clone, PartialEq, Eq, Hash, EncodeLabelSet)]
struct Verdict {
    site: String,
    decision: &'static str,
}

#[derive(Debug, Clone, PartialEq, Eq, Hash, EncodeLabelSet)]
struct TokenError {
    site: String,
    error: String,
}

impl Metrics {
    pub fn new() -> Self {
        let mut registry = Registry::with_prefix("kinesic");
        let all = &mut registry;
        let version = Info::new([("version", env!("CARGO_PKG_VERSION"))]);
        all.register("build", "The running version", version);
        let latency: Family<_, _> =
            Family::new_with_constructor(|| Histogram::new(LATENCY_BUCKETS_S));
        all.register(
            "http_request_duration_seconds",
            "Time to a reply",
            latency.clone(),
        );
        Self {
            latency,
            requests: add(all, "http_requests", "Requests answered"),
            verdicts: add(all, "verdicts", "Assessments stored"),
            token_errors: add(all, "token_errors", "Assessments of a refused token"),
            attempts: add(all, "alert_attempts", "Attempts to deliver alerts"),
            live_visits: add(all, "live_visits", "Visits that this process holds"),
            outbox: add(all, "outbox_alerts", "Alerts not yet delivered"),
            outbox_age: add(
                all,
                "outbox_age_seconds",
                "Age of the oldest pending delivery",
            ),
            database_up: add(all, "database_up", "Whether the database answered"),
            last_reading: tokio::sync::Mutex::default(),
            registry,
        }
    }

    pub fn assessed(&self, site: &Site, decision: Decision, token_error: Option<&str>) {
        let (name, decision) = (|| site.name.clone(), decision.name());
        (self.verdicts.get_or_create(&Verdict {
            site: name(),
            decision,
        }))
        .inc();
        if let Some(error) = token_error {
            (self.token_errors.get_or_create(&TokenError {
                site: name(),
                error: error.into(),
            }))
            .inc();
        }
    }

    pub fn attempted(&self, channel: Channel, outcome: &'static str) {
        let labels = [("channel", channel.name()), ("outcome", outcome)];
        self.attempts.get_or_create(&labels).inc();
    }

    pub async fn scrape(&self, store: &Store, visits: &Visits) -> Result<String, std::fmt::Error> {
        let mut last_reading = self.last_reading.lock().await;
        if last_reading.is_none_or(|time| time.elapsed() >= READING_LIFE) {
            self.read_gauges(store, visits).await;
            *last_reading = Some(Instant::now());
        }
        drop(last_reading);
        let mut page = String::new();
        text::encode(&mut page, &self.registry)?;
        Ok(page)
    }

    /// A scrape matters most when the database is down, so it never fails with it.
    async fn read_gauges(&self, store: &Store, visits: &Visits) {
        self.live_visits.set(visits.in_memory() as u64);
        let depth = tokio::time::timeout(READING_TIMEOUT, store.outbox_depth()).await;
        self.database_up.set(matches!(depth, Ok(Ok(_))).into());
        if let Ok(Ok(depth)) = depth {
            let age_ms = (depth.oldest_unix_ms).map(|it| clock::now_unix_ms().saturating_sub(it));
            self.outbox.set(depth.alerts);
            self.outbox_age.set(age_ms.unwrap_or_default() / 1000);
        }
    }
}

fn add<M: Metric + Clone + Default>(registry: &mut Registry, name: &str, help: &str) -> M {
    let metric = M::default();
    registry.register(name, help, metric.clone());
    metric
}

/// Counts and times a request under its route's pattern.
pub async fn measure(
    metrics: Data<Metrics>,
    request: ServiceRequest,
    next: Next<BoxBody>,
) -> Result<ServiceResponse, Error> {
    let started = Instant::now();
    let answer = next.call(request).await;
    let (pattern, status) = match &answer {
        Ok(response) => (response.request().match_pattern(), response.status()),
        Err(error) => (None, error.as_response_error().status_code()),
    };
    let pattern = pattern.map(http::path_of);
    let labels = [("route", pattern.unwrap_or_else(|| "other".into()))];
    let elapsed_s = started.elapsed().as_secs_f64();
    (metrics.latency.get_or_create(&labels)).observe(elapsed_s);
    let ([(_, route)], status) = (labels, status.as_u16());
    (metrics.requests.get_or_create(&Answered { route, status })).inc();
    answer
}
