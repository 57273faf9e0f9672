//! The parts of `GET /v1/assessments/{id}` that the result page shows.

use std::collections::BTreeMap;

use kinesic_figures::Records;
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
    pub records: Records,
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
}
