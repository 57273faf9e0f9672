//! Readers for the properties that other programs write in more than one way.

use serde::de::{Error, IgnoredAny};
use serde::{Deserialize, Deserializer};
use serde_json::Value;

use super::{Id, Label};

/// Scoring ignores labels, so an unknown one is no reason to refuse a trace.
pub fn label<'de, D: Deserializer<'de>>(from: D) -> Result<Option<Label>, D::Error> {
    Ok(Label::deserialize(Value::deserialize(from)?).ok())
}

pub fn name<'de, D: Deserializer<'de>>(from: D) -> Result<Option<String>, D::Error> {
    Ok(Option::<Id>::deserialize(from)?.map(|name| name.to_string()))
}

/// Any value as text, to be checked by whatever reads it.
pub fn text<'de, D: Deserializer<'de>>(from: D) -> Result<Option<String>, D::Error> {
    Ok(Option::deserialize(from)?.map(|value| match value {
        Value::String(text) => text,
        other => other.to_string(),
    }))
}

pub fn flag<'de, D: Deserializer<'de>>(from: D) -> Result<bool, D::Error> {
    Ok(Option::deserialize(from)?.unwrap_or(false))
}

/// Data frames write 1 as `1.0` in any column that has gaps.
pub fn whole<'de, D: Deserializer<'de>, N: TryFrom<i64>>(from: D) -> Result<Option<N>, D::Error> {
    Option::deserialize(from)?.map(to_whole).transpose()
}

/// A number, or a list of the things counted.
pub fn count<'de, D: Deserializer<'de>>(from: D) -> Result<Option<u32>, D::Error> {
    #[derive(Deserialize)]
    #[serde(untagged, expecting = "expected a number or a list")]
    enum Count {
        Number(f64),
        List(Vec<IgnoredAny>),
    }
    let count = Option::deserialize(from)?.map(|count| match count {
        Count::Number(number) => number,
        Count::List(list) => list.len() as f64,
    });
    count.map(to_whole).transpose()
}

fn to_whole<N: TryFrom<i64>, E: Error>(number: f64) -> Result<N, E> {
    let whole = N::try_from(number as i64).ok();
    (whole.filter(|_| number.fract() == 0.0))
        .ok_or_else(|| E::custom(format!("{number:?} is not a whole number in range")))
}
