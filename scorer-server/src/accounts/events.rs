//! The body of `POST /v1/events`.

use std::ops::RangeInclusive;

use jiff::Timestamp;
use kinesic_detect::account::Reading;
use kinesic_store::{Event, EventBody};
use serde_json::Value;

use super::MAX_ID_BYTES;
use crate::http::Problem;
use crate::http::json::Fields;

const MAX_EVENTS: usize = 1000;
const MAX_TYPE_BYTES: usize = 64;
const MAX_ENDPOINT_BYTES: usize = 2048;
/// Room for a server whose local time is sent as UTC.
const MAX_AHEAD_MS: u64 = 24 * 3_600_000;

pub fn parse(body: &[u8], now_unix_ms: u64) -> Result<Vec<Event>, Problem> {
    let refusal = |cause: &str| Problem::invalid_field("events", cause);
    let items = match Fields::parse(body)?.take("events") {
        Some(Value::Array(items)) if items.len() <= MAX_EVENTS => items,
        Some(Value::Array(_)) => return Err(refusal(&format!("has over {MAX_EVENTS} events"))),
        _ => return Err(refusal("must be an array of events")),
    };
    let read = |(index, item)| {
        let event = match item {
            Value::Object(fields) => event(&fields.into(), now_unix_ms),
            _ => Err(Problem::invalid_field("", "must be an object")),
        };
        event.map_err(|problem| problem.within("events", index))
    };
    items.into_iter().enumerate().map(read).collect()
}

fn event(fields: &Fields, now_unix_ms: u64) -> Result<Event, Problem> {
    let id = |field| needed(field, fields.id(field, MAX_ID_BYTES)?);
    let body = EventBody {
        id: id("id")?,
        kind: needed("type", fields.text("type", MAX_TYPE_BYTES)?)?,
        endpoint: (fields.text("endpoint", MAX_ENDPOINT_BYTES)?).map(|it| path(&it).into()),
        status: whole(fields, "status", 100..=599)?,
        reading: reading(fields)?,
    };
    Ok(Event {
        account: id("account")?,
        time_unix_ms: time(fields, now_unix_ms)?,
        ip: fields.ip("ip")?.map(|ip| ip.to_string()),
        body,
    })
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

/// For a site that measures its pages without the collector.
fn reading(fields: &Fields) -> Result<Option<Reading>, Problem> {
    let visible_ms = whole(fields, "visible_ms", 0..=u32::MAX)?;
    let reading = Reading {
        visible_ms: visible_ms.unwrap_or(0),
        hidden_ms: whole(fields, "hidden_ms", 0..=u32::MAX)?.unwrap_or(0),
        depth_percent: whole(fields, "depth_percent", 0..=100)?,
        ..Reading::default()
    };
    match visible_ms {
        None if reading == Reading::default() => Ok(None),
        _ => needed("visible_ms", visible_ms).map(|_| Some(reading)),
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
