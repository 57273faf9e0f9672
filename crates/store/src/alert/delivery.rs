//! One message to one destination, holding one alert or several of a kind.

use serde_json::{Map, Value};

use crate::AlertKind;
use crate::Named;

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Delivery {
    /// The same on every attempt.
    pub id: String,
    pub destination: String,
    pub kind: AlertKind,
    pub alerts: u64,
    pub created_unix_ms: u64,
    pub status: DeliveryStatus,
    /// Counted as they begin.
    pub attempts: u32,
    /// Of a pending delivery: when it is next tried.
    pub due_unix_ms: u64,
    pub attempted_unix_ms: Option<u64>,
    /// How the last attempt ended, in words.
    pub result: Option<String>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum DeliveryStatus {
    Pending,
    Delivered,
    Failed,
}

/// A delivery that is leased to its holder, with the first of its alerts.
#[derive(Debug, Clone, PartialEq)]
pub struct Parcel {
    pub delivery: Delivery,
    pub alerts: Vec<SentAlert>,
}

#[derive(Debug, Clone, PartialEq)]
pub struct SentAlert {
    pub id: String,
    pub time_unix_ms: u64,
    /// The cause's fields, and its `summary`.
    pub data: Map<String, Value>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Attempt {
    pub time_unix_ms: u64,
    pub ending: Ending,
    pub result: String,
    /// Until then, the destination is sent nothing else either.
    pub pause_until_unix_ms: u64,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Ending {
    Delivered,
    RetryAt {
        unix_ms: u64,
    },
    GivenUp,
    /// The receiver wants nothing more.
    Gone,
}

/// How long after a message the repeats of its kind are gathered.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Windows {
    pub webhook_ms: u64,
    pub mail_ms: u64,
}

/// What has still to be sent.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct OutboxDepth {
    pub alerts: u64,
    /// When the oldest message that is not yet delivered was made.
    pub oldest_unix_ms: Option<u64>,
}

impl Parcel {
    /// At about 400 bytes each, a full webhook stays near the 20 kB that receivers expect.
    pub const MAX_ALERTS: u64 = 50;
}

impl Named for DeliveryStatus {
    const ALL: &[Self] = &[Self::Pending, Self::Delivered, Self::Failed];

    fn name(self) -> &'static str {
        match self {
            Self::Pending => "pending",
            Self::Delivered => "delivered",
            Self::Failed => "failed",
        }
    }
}
