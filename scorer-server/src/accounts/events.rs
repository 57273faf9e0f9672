//! The body of `POST /v1/events`.

use std::net::IpAddr;
use std::ops::RangeInclusive;

use jiff::Timestamp;
use kinesic_detect::account::Reading;
use kinesic_engine::request::schema;
use kinesic_store::{Event, EventBody};
use serde_json::Value;
use utoipa::ToSchema;

use crate::http::Problem;
use crate::http::json::{Fields, MAX_ID_BYTES};

const MAX_EVENTS: usize = 1000;
const MAX_TYPE_BYTES: usize = 64;
const MAX_ENDPOINT_BYTES: usize = 2048;
/// Room for a server whose local time is sent as UTC.
const MAX_AHEAD_MS: u64 = 24 * 3_600_000;

#[derive(ToSchema)]
pub struct EventsRequest {
    /// One bad event refuses them all.
    #[schema(max_items = 1000)]
    events: Vec<SentEvent>,
}

#[derive(ToSchema)]
#[schema(as = Event)]
struct SentEvent {
    /// Unique in the site. One that was used before is skipped.
    #[schema(value_type = schema::Id)]
    id: String,
    /// As in `/v1/assess`.
    #[schema(value_type = schema::Id)]
    account: String,
    /// `signup`, `login`, `key_created`, `page_view`, `api_call`, or your own.
    #[schema(min_length = 1, max_length = 64, pattern = r"^[^\x00]*$")]
    r#type: String,
    /// After the start of 1970, and at most a day ahead.
    #[schema(rename = "time", value_type = String, format = DateTime)]
    time_unix_ms: u64,
    /// The call's or the page's path.
    #[schema(max_length = 2048, pattern = r"^[^\x00]*$")]
    endpoint: Option<String>,
    /// The call's HTTP status.
    #[schema(minimum = 100, maximum = 599)]
    status: Option<u16>,
    /// The caller's address.
    #[schema(value_type = Option<schema::Ip>)]
    ip: Option<IpAddr>,
    /// How long the page was visible. Needed with `hidden_ms` or `depth_percent`.
    visible_ms: Option<u32>,
    /// How long the page was hidden.
    hidden_ms: Option<u32>,
    /// How far the page was scrolled.
    #[schema(maximum = 100)]
    depth_percent: Option<u8>,
}

impl EventsRequest {
    pub fn parse(body: &[u8], now_unix_ms: u64) -> Result<Self, Problem> {
        let refusal = |cause: &str| Problem::invalid_field("events", cause);
        let items = match Fields::parse(body)?.take("events") {
            Some(Value::Array(items)) if items.len() <= MAX_EVENTS => items,
            Some(Value::Array(_)) => return Err(refusal(&format!("has over {MAX_EVENTS} events"))),
            _ => return Err(refusal("must be an array of events")),
        };
        let read = |(index, item)| {
            let event = match item {
                Value::Object(fields) => SentEvent::read(&fields.into(), now_unix_ms),
                _ => Err(Problem::invalid_field("", "must be an object")),
            };
            event.map_err(|problem| problem.within("events", index))
        };
        let events = items
            .into_iter()
            .enumerate()
            .map(read)
            .collect::<Result<_, _>>()?;
        Ok(Self { events })
    }

    pub fn into_events(self) -> Vec<Event> {
        self.events.into_iter().map(SentEvent::into_event).collect()
    }
}

impl SentEvent {
    fn read(fields: &Fields, now_unix_ms: u64) -> Result<Self, Problem> {
        let id = |field| needed(field, fields.id(field, MAX_ID_BYTES)?);
        let event = Self {
            id: id("id")?,
            r#type: needed("type", fields.text("type", MAX_TYPE_BYTES)?)?,
            endpoint: fields.text("endpoint", MAX_ENDPOINT_BYTES)?,
            status: whole(fields, "status", 100..=599)?,
            visible_ms: whole(fields, "visible_ms", 0..=u32::MAX)?,
            hidden_ms: whole(fields, "hidden_ms", 0..=u32::MAX)?,
            depth_percent: whole(fields, "depth_percent", 0..=100)?,
            account: id("account")?,
            time_unix_ms: time(fields, now_unix_ms)?,
            ip: fields.ip("ip")?,
        };
        if event.hidden_ms > Some(0) || event.depth_percent.is_some() {
            needed("visible_ms", event.visible_ms)?;
        }
        Ok(event)
    }

    fn into_event(self) -> Event {
        // For a site that measures its pages without the collector.
        let reading = self.visible_ms.map(|visible_ms| Reading {
            visible_ms,
            hidden_ms: self.hidden_ms.unwrap_or(0),
            depth_percent: self.depth_percent,
            ..Reading::default()
        });
        Event {
            account: self.account,
            time_unix_ms: self.time_unix_ms,
            ip: self.ip.map(|ip| ip.to_string()),
            body: EventBody {
                id: self.id,
                kind: self.r#type,
                endpoint: self.endpoint.map(|it| path(&it).into()),
                status: self.status,
                reading,
            },
        }
    }
}

fn needed<T>(field: &'static str, value: Option<T>) -> Result<T, Problem> {
    value.ok_or_else(|| Problem::invalid_field(field, "is missing"))
}

/// Without the host, and without the query, where secrets travel.
fn path(endpoint: &str) -> &str {
    let url = endpoint.split(['?', '#']).next().unwrap_or(endpoint);
    match (url.strip_prefix("https://")).or_else(|| url.strip_prefix("http://")) {
        Some(rest) => (rest.find('/').and_then(|at| rest.get(at..))).unwrap_or("/"),
        None => url,
    }
}

fn time(fields: &Fields, now_unix_ms: u64) -> Result<u64, Problem> {
    let refusal = |cause| Problem::invalid_field("time", cause);
    let unreadable =
        || refusal("must be RFC 3339 with an offset, such as 2026-01-31T09:30:00.250Z");
    let text = needed("time", fields.string("time").map_err(|_| unreadable())?)?;
    let time: Timestamp = text.parse().map_err(|_| unreadable())?;
    match u64::try_from(time.as_millisecond()) {
        Ok(0) | Err(_) => Err(refusal("is not after the start of 1970")),
        Ok(unix_ms) if unix_ms.saturating_sub(now_unix_ms) > MAX_AHEAD_MS => {
            Err(refusal("is more than a day in the future"))
        }
        Ok(unix_ms) => Ok(unix_ms),
    }
}

/// Logs often hold their numbers as text.
fn whole<T: TryFrom<u64>>(
    fields: &Fields,
    field: &'static str,
    range: RangeInclusive<u32>,
) -> Result<Option<T>, Problem> {
    let (least, most) = range.into_inner();
    let read = |value: &Value| {
        (value.as_f64())
            .or_else(|| value.as_str()?.trim().parse().ok())
            .filter(|it| it.fract() == 0.0 && (f64::from(least)..=f64::from(most)).contains(it))
            .and_then(|it| T::try_from(it as u64).ok())
            .ok_or_else(|| {
                let cause = format!("must be a whole number from {least} to {most}");
                Problem::invalid_field(field, cause)
            })
    };
    fields.value(field).map(read).transpose()
}
