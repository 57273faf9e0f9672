//! Accounts, their events and their history.

use kinesic_detect::account::{ActivitySummary, Reading, Settings, Standing, State, Step};
use kinesic_engine::account::StateChange;
use serde::{Deserialize, Serialize};

/// A keyed hash of an account's id. It belongs to one site.
pub type AccountKey = [u8; 16];

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Event {
    pub account: String,
    pub time_unix_ms: u64,
    pub ip: Option<String>,
    pub body: EventBody,
}

/// Stored as JSON, sealed: any of it may name a person.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct EventBody {
    pub id: String,
    #[serde(rename = "type")]
    pub kind: String,
    pub endpoint: Option<String>,
    pub status: Option<u16>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub reading: Option<Reading>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct StoredEvents {
    /// The others had ids that the site had used before.
    pub accepted: usize,
    /// Those that have news.
    pub accounts: Vec<AccountKey>,
}

/// A place in a list, after which the next page starts.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Bookmark {
    pub unix_ms: u64,
    pub key: [u8; 16],
}

#[derive(Debug, Clone, PartialEq)]
pub struct Account {
    pub id: String,
    pub standing: Standing,
    pub trail: ActivitySummary,
    /// Newest first.
    pub history: Vec<StateChange>,
}

/// A row of a list, as the account was last judged.
#[derive(Debug, Clone, PartialEq)]
pub struct AccountSummary {
    pub id: String,
    pub state: State,
    pub humanness: f32,
    pub reasons: Vec<String>,
    pub events: u64,
    /// Its time is when the state last changed.
    pub bookmark: Bookmark,
}

/// Ids are sealed, so only a whole one can be searched for.
#[derive(Debug, Clone, Copy, Default)]
pub struct AccountFilter<'a> {
    pub id: Option<&'a str>,
    pub state: Option<State>,
    pub after: Option<Bookmark>,
}

impl Event {
    pub(crate) fn step(&self, settings: &Settings) -> Step {
        let EventBody {
            kind,
            endpoint,
            status,
            reading,
            ..
        } = &self.body;
        let (unix_ms, endpoint) = (self.time_unix_ms, endpoint.as_deref());
        Step::of_event(kind, unix_ms, endpoint, *status, *reading, settings)
    }
}
