//! JSON bodies, read so that every error names its field and none repeats a value.

use std::net::IpAddr;

use actix_web::http::StatusCode;
use kinesic_engine::Named;
use serde_json::{Map, Number, Value};

use super::Problem;

/// Of an account, an event or a transaction.
pub const MAX_ID_BYTES: usize = 256;

/// Fields that nobody asks for are ignored.
pub struct Fields(Map<String, Value>);

impl From<Map<String, Value>> for Fields {
    fn from(fields: Map<String, Value>) -> Self {
        Self(fields)
    }
}

impl Fields {
    pub fn parse(body: &[u8]) -> Result<Self, Problem> {
        let body = body.strip_prefix("\u{feff}".as_bytes()).unwrap_or(body);
        let detail = match serde_json::from_slice(body) {
            Ok(Value::Object(fields)) => return Ok(Self(fields)),
            Ok(_) => "The body must be a JSON object.".into(),
            Err(cause) => format!("The body is not JSON: {cause}."),
        };
        Err(Problem::new(
            StatusCode::BAD_REQUEST,
            "invalid_json",
            detail,
        ))
    }

    /// Whether the field is there and not null, even if it is blank.
    pub fn has(&self, field: &str) -> bool {
        self.value(field).is_some()
    }

    pub fn value(&self, field: &str) -> Option<&Value> {
        self.0.get(field).filter(|value| !value.is_null())
    }

    pub fn take(&mut self, field: &str) -> Option<Value> {
        self.0.remove(field)
    }

    /// An object, read by `read`.
    pub fn object<T>(
        &self,
        field: &'static str,
        read: fn(&Self) -> Result<T, Problem>,
    ) -> Result<Option<T>, Problem> {
        match self.value(field) {
            None => Ok(None),
            Some(Value::Object(members)) => {
                (read(&Self(members.clone())).map(Some)).map_err(|it| it.inside(field))
            }
            Some(_) => Err(Problem::invalid_field(field, "must be an object")),
        }
    }

    pub fn ip(&self, field: &'static str) -> Result<Option<IpAddr>, Problem> {
        let address = self.string(field)?.map(kinesic_intel::parse_ip).transpose();
        address.map_err(|cause| Problem::invalid_field(field, cause))
    }

    /// Trimmed. Absent, null and blank are all `None`.
    pub fn string(&self, field: &'static str) -> Result<Option<&str>, Problem> {
        match self.0.get(field) {
            None | Some(Value::Null) => Ok(None),
            Some(Value::String(text)) => Ok(Some(text.trim()).filter(|text| !text.is_empty())),
            Some(_) => Err(Problem::invalid_field(field, "must be a string")),
        }
    }

    /// A string that is fit to be stored.
    pub fn text(&self, field: &'static str, max_bytes: usize) -> Result<Option<String>, Problem> {
        let cause = match self.string(field)? {
            Some(text) if text.len() > max_bytes => format!("is longer than {max_bytes} bytes"),
            Some(text) if text.contains('\0') => "contains a NUL character".into(),
            text => return Ok(text.map(String::from)),
        };
        Err(Problem::invalid_field(field, cause))
    }

    /// A name from a fixed set, in any case and with spaces or hyphens for its underscores.
    pub fn one_of<T: Named>(&self, field: &'static str) -> Result<Option<T>, Problem> {
        let refusal = || {
            let names: Vec<_> = T::ALL.iter().map(|it| it.name()).collect();
            Problem::invalid_field(field, format!("must be one of {}", names.join(", ")))
        };
        let parse = |text: &str| T::named(&text.to_lowercase().replace([' ', '-'], "_"));
        let text = self.string(field).map_err(|_| refusal())?;
        text.map(|text| parse(text).ok_or_else(refusal)).transpose()
    }

    /// Text, or the whole number that many databases use as an id.
    pub fn id(&self, field: &'static str, max_bytes: usize) -> Result<Option<String>, Problem> {
        let refusal = || Problem::invalid_field(field, "must be a string or a whole number");
        match self.0.get(field) {
            Some(Value::Number(number)) if !number.is_f64() => Ok(Some(number.to_string())),
            Some(Value::Number(number)) => whole(number).map(Some).ok_or_else(refusal),
            None | Some(Value::Null | Value::String(_)) => self.text(field, max_bytes),
            Some(_) => Err(refusal()),
        }
    }
}

/// `7.0` is 7, as data frames write it. From 2^53 on, a float may be another id rounded.
fn whole(number: &Number) -> Option<String> {
    let is_exact = |it: &f64| it.fract() == 0.0 && it.abs() < (1_u64 << 53) as f64;
    Some((number.as_f64().filter(is_exact)? as i64).to_string())
}
