//! The parts of an assessment's `records` that are drawn.

use serde::Deserialize;

#[derive(Default, Deserialize)]
pub struct Records(Vec<Record>);

/// A record has one member, named for its kind. Kinds that are not drawn are passed over.
#[derive(Deserialize)]
pub struct Record {
    pub stroke: Option<Stroke>,
    pub click: Option<Click>,
    pub keys: Option<KeyRun>,
    pub secret_keys: Option<SecretKeys>,
    pub fill: Option<Fill>,
}

#[derive(Deserialize)]
pub struct Stroke {
    pub start_ms: u32,
    pub x: i16,
    pub y: i16,
    pub length_px: u16,
    pub path: Vec<Step>,
}

#[derive(Deserialize)]
pub struct Step {
    pub dt_ms: u16,
    pub dx: i16,
    pub dy: i16,
}

#[derive(Deserialize)]
pub struct Click {
    pub position: Option<(i16, i16)>,
}

#[derive(Deserialize)]
pub struct KeyRun {
    pub keys: Vec<Key>,
}

#[derive(Deserialize)]
pub struct Key {
    pub gap_ms: u16,
    pub hold_ms: Option<u16>,
}

#[derive(Deserialize)]
pub struct SecretKeys {
    pub gap_ms: u16,
}

#[derive(Deserialize)]
pub struct Fill {
    pub field: usize,
    pub method: String,
}

impl Records {
    pub fn all<T>(&self, kind: fn(&Record) -> &Option<T>) -> Vec<&T> {
        self.0.iter().flat_map(kind).collect()
    }

    /// How a field was filled, in words and in order of first use.
    pub fn methods(&self, field: usize) -> Vec<&str> {
        let mut methods = Vec::new();
        for fill in self.all(|record| &record.fill) {
            let words = match fill.method.as_str() {
                "typed" => "Typed",
                "pasted" => "Pasted",
                "dropped" => "Dropped",
                "composed" => "On-screen keyboard or IME",
                "inserted" => "Inserted without keys",
                "autofill" => "Browser autofill",
                "manager" => "Password manager",
                "script" => "Script or extension",
                other => other,
            };
            if fill.field == field && !methods.contains(&words) {
                methods.push(words);
            }
        }
        methods
    }
}
