//! Live visits: the records that pages have sent, until their tokens arrive.

mod holdings;
mod memory;
mod table;

use std::net::IpAddr;

use kinesic_wire::{Ack, OpenBatch, RecordLog, Ticket};

use crate::{RedisVisits, Result};
pub use memory::{LiveVisits, SavedVisit};

/// What holding a visit costs beyond its records.
pub(crate) const OVERHEAD_BYTES: usize = 320;
/// When room runs out, a network that holds more than one part in this many gives way first.
pub(crate) const FAIR_SHARE: usize = 16;

pub enum Visits {
    Memory(Box<LiveVisits>),
    Redis(RedisVisits),
}

#[derive(Debug, Clone, Copy)]
pub struct VisitLimits {
    pub count: usize,
    pub bytes: usize,
}

#[derive(Debug, Default)]
pub struct Held {
    /// Empty for a visit that sent no batch, or was forgotten.
    pub log: RecordLog,
    /// Redis is down, or has lost its data since the visit began.
    pub may_be_lost: bool,
}

impl Visits {
    pub async fn add(&self, batch: &OpenBatch, network: Option<IpAddr>, now_unix_ms: u64) -> Ack {
        match self {
            Self::Memory(visits) => visits.add_from(batch, network, now_unix_ms),
            Self::Redis(visits) => visits.add(batch, network, now_unix_ms).await,
        }
    }

    pub async fn held(&self, ticket: &Ticket, now_unix_ms: u64) -> Held {
        match self {
            Self::Memory(visits) => Held {
                log: visits.log(ticket.into()),
                may_be_lost: false,
            },
            Self::Redis(visits) => visits.held(ticket, now_unix_ms).await,
        }
    }

    /// How many this process holds.
    pub fn in_memory(&self) -> usize {
        match self {
            Self::Memory(visits) => visits.count(),
            Self::Redis(_) => 0,
        }
    }

    /// See [`LiveVisits::save`].
    pub async fn save(&self, now_unix_ms: u64) -> Result<()> {
        match self {
            Self::Memory(visits) => visits.save(now_unix_ms).await,
            Self::Redis(_) => Ok(()),
        }
    }
}

/// A missing or unreadable log comes back empty, which makes its page send everything again.
pub(crate) fn decode_log(bytes: &[u8]) -> RecordLog {
    RecordLog::decode(bytes).unwrap_or_default()
}
