//! The parts of `GET /v1/assessments/{id}` that the result page shows.

use std::collections::BTreeMap;

use serde::Deserialize;

#[derive(Deserialize)]
pub struct Assessment {
    pub id: String,
    pub risk: u8,
    pub decision: Decision,
    pub reasons: Vec<Reason>,
    pub families: BTreeMap<String, Family>,
    pub token: Token,
    pub work: Option<Work>,
    pub email: Option<String>,
    pub records: Vec<Record>,
    pub account: Option<String>,
    pub takeover: Option<Takeover>,
    pub tags: Vec<String>,
    pub evidence: Option<String>,
    pub outcome: Option<Outcome>,
}

#[derive(Deserialize)]
pub struct Takeover {
    /// `None` while the baseline is learning.
    pub risk: Option<u8>,
    pub visits: usize,
    pub parts: BTreeMap<String, f64>,
}

#[derive(Deserialize)]
pub struct Outcome {
    pub step_up: Option<String>,
}

#[derive(Clone, Copy, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Decision {
    Allow,
    Monitor,
    Challenge,
    Block,
}

#[derive(Deserialize)]
pub struct Reason {
    pub code: String,
    pub family: String,
    pub message: String,
}

#[derive(Deserialize)]
pub struct Family {
    pub evidence: f64,
}

#[derive(Deserialize)]
pub struct Token {
    pub error: Option<String>,
}

#[derive(Deserialize)]
pub struct Work {
    pub accepted: bool,
    pub puzzle: Option<String>,
}

/// A record has one member, named for its kind. Kinds that the page does not draw are passed over.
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
    pub x: i16,
    pub y: i16,
    pub length_px: u16,
    pub path: Vec<Step>,
}

#[derive(Deserialize)]
pub struct Step {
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

impl Assessment {
    /// What a challenged visitor's next try must solve.
    pub fn puzzle(&self) -> Option<&str> {
        self.work.as_ref()?.puzzle.as_deref()
    }

    pub fn is_stopped(&self) -> bool {
        matches!(self.decision, Decision::Challenge | Decision::Block)
    }

    pub fn is_confirmed(&self) -> bool {
        (self.outcome.as_ref()).is_some_and(|it| it.step_up.as_deref() == Some("passed"))
    }

    pub fn all<T>(&self, kind: fn(&Record) -> &Option<T>) -> Vec<&T> {
        self.records.iter().flat_map(kind).collect()
    }
}
