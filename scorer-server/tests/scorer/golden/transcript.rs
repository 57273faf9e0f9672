//! Replies as lines that are the same in every run.

use std::collections::HashMap;

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use serde_json::{Map, Value, json};

/// What differs from run to run, and what is only words for a code.
const LEFT_OUT: [&str; 15] = [
    "time",
    "iat",
    "iss",
    "opened",
    "closed",
    "filed",
    "decided",
    "first_seen",
    "last_seen",
    "challenge_ts",
    "puzzle",
    "stored",
    "latest_visit",
    "records",
    "summary",
];

#[derive(Default)]
pub struct Transcript {
    pub lines: Vec<String>,
    /// Random ids and keyed hashes, numbered as they appear.
    ids: HashMap<String, usize>,
}

impl Transcript {
    pub fn add(&mut self, what: &str, value: &Value) {
        let line = self.line(what, value);
        self.lines.push(line);
    }

    pub fn line(&mut self, what: &str, value: &Value) -> String {
        json!({ what: self.steady(value) }).to_string()
    }

    fn steady(&mut self, value: &Value) -> Value {
        match value {
            Value::Array(items) => items.iter().map(|it| self.steady(it)).collect(),
            Value::Object(members) if members.contains_key("family") => members["code"].clone(),
            Value::Object(members) => Map::from_iter(members.iter().map(|(name, value)| {
                let value = match (name.as_str(), value) {
                    (_, Value::Null) => Value::Null,
                    (name, _) if LEFT_OUT.contains(&name) => json!("…"),
                    ("document", Value::String(signed)) => self.steady(&claims(signed)),
                    _ => self.steady(value),
                };
                (name.clone(), value)
            }))
            .into(),
            Value::String(text) => Vec::from_iter(text.split('/').map(|it| self.number(it)))
                .join("/")
                .into(),
            _ => value.clone(),
        }
    }

    fn number(&mut self, word: &str) -> String {
        let digits = word.rsplit('_').next().unwrap();
        if digits.len() < 28 || !digits.bytes().all(|it| it.is_ascii_hexdigit()) {
            return word.into();
        }
        let next = self.ids.len();
        format!("#{}", self.ids.entry(word.into()).or_insert(next))
    }
}

fn claims(document: &str) -> Value {
    let claims = URL_SAFE_NO_PAD.decode(document.split('.').nth(1).unwrap());
    serde_json::from_slice(&claims.unwrap()).unwrap()
}
