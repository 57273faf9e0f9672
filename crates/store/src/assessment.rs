//! A stored verdict, and the token that paid for it.

use kinesic_wire::{OpenToken, SiteId};

use crate::{AccountEffect, Alert, BaselineEffect, CaseKind, Sighting, VisitKey};

/// How many of a visit's earlier tokens an assessment looks at.
pub const MAX_EARLIER_TOKENS: u32 = 32;

/// A hash of a caller's idempotency key and request.
pub type RetryKey = [u8; 32];

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Assessment {
    pub site: SiteId,
    pub id: String,
    pub time_unix_ms: u64,
    pub action: Option<String>,
    pub ip: Option<String>,
    pub email: Option<String>,
    pub account: Option<String>,
    pub model: String,
    /// The JSON that the caller got. As text, it outlives any change to the detectors' types.
    pub reply: String,
    /// An encoded [`kinesic_wire::VisitRecords`].
    pub records: Vec<u8>,
    /// No two assessments of a site have the same one.
    pub retry_key: Option<RetryKey>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Spend {
    pub visit: VisitKey,
    pub counter: u32,
    pub action: String,
    pub page_ms: u32,
    /// When the ticket expires. Until then the token must be remembered.
    pub expires_unix_ms: u64,
    /// How many earlier tokens the verdict took into account.
    pub earlier_tokens: usize,
    /// What the token was counted as. They are stored only if it is spent.
    pub sightings: Vec<Sighting>,
}

impl Spend {
    pub fn of(token: &OpenToken, earlier_tokens: usize) -> Self {
        Self {
            visit: VisitKey::from(&token.batch.ticket),
            counter: token.counter,
            action: token.action.clone(),
            page_ms: token.batch.clock.now_ms,
            expires_unix_ms: token.batch.ticket.expires_unix_ms(),
            earlier_tokens,
            sightings: Vec::new(),
        }
    }
}

/// What follows from a verdict. It is stored with the assessment, or not at all.
#[derive(Debug, Clone, Default)]
pub struct Effects {
    pub alerts: Vec<Alert>,
    pub tallied: crate::Tallied,
    /// The case to open in the review queue.
    pub review: Option<CaseKind>,
    pub shadow_score: Option<crate::ShadowScore>,
    pub account: Option<AccountEffect>,
    pub baseline: Option<BaselineEffect>,
    /// A signed document.
    pub evidence: Option<String>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[must_use]
pub enum Recorded {
    Stored,
    /// Nothing was stored: the token had been spent.
    AlreadySpent,
    /// Nothing was stored: another token of the visit was spent meanwhile, so judge again. This
    /// happens at most [`MAX_EARLIER_TOKENS`] times to a token.
    Overtaken,
    /// Nothing was stored: an assessment with this retry key is there already.
    Repeated,
    /// Nothing was stored: the site was removed a moment ago.
    NoSite,
}
