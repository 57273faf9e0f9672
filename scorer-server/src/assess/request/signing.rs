//! The request's `transaction` and `location`.

use std::ops::RangeInclusive;

use kinesic_detect::facts::Transaction;
use kinesic_engine::request::{LocationRequest, TransactionRequest};
use serde_json::Value;

use crate::http::Problem;
use crate::http::json::{Fields, MAX_ID_BYTES};

/// Half way round the earth.
const MAX_ACCURACY_M: f64 = 20_000_000.0;

pub fn transaction(fields: &Fields) -> Result<TransactionRequest, Problem> {
    Ok(TransactionRequest {
        id: fields.id("id", MAX_ID_BYTES)?,
        value: number(fields, "value", 0.0..=Transaction::MAX_VALUE)?,
        currency: fields.string("currency")?.map(currency).transpose()?,
        document_type: fields.text("document_type", MAX_ID_BYTES)?,
        approver: fields.id("approver", MAX_ID_BYTES)?,
    })
}

pub fn location(fields: &Fields) -> Result<LocationRequest, Problem> {
    let degrees = |field, most: f64| {
        number(fields, field, -most..=most)?
            .ok_or_else(|| Problem::invalid_field(field, "is needed"))
    };
    Ok(LocationRequest {
        accuracy: number(fields, "accuracy", 0.0..=MAX_ACCURACY_M)?,
        latitude: degrees("latitude", 90.0)?,
        longitude: degrees("longitude", 180.0)?,
    })
}

fn currency(text: &str) -> Result<String, Problem> {
    match text.len() == 3 && text.bytes().all(|byte| byte.is_ascii_alphabetic()) {
        true => Ok(text.into()),
        false => Err(Problem::invalid_field(
            "currency",
            "must be three letters, such as EUR",
        )),
    }
}

/// Forms and decimal types give numbers as strings.
fn number(
    fields: &Fields,
    field: &'static str,
    range: RangeInclusive<f64>,
) -> Result<Option<f64>, Problem> {
    let number = match fields.value(field) {
        None => return Ok(None),
        Some(Value::String(text)) if text.trim().is_empty() => return Ok(None),
        Some(Value::String(text)) => text.trim().parse().ok(),
        Some(value) => value.as_f64(),
    };
    let (least, most) = (range.start(), range.end());
    let refusal =
        || Problem::invalid_field(field, format!("must be a number from {least} to {most}"));
    (number.filter(|it| range.contains(it)).map(Some)).ok_or_else(refusal)
}
