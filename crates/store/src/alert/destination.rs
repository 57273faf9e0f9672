//! A webhook or a mail address that gets a site's alerts.

use kinesic_detect::Decision;
use kinesic_wire::SiteId;

use crate::AlertKind;
use crate::Named;

/// Of one site. Each is one more row in a verdict's transaction.
pub const MAX_DESTINATIONS: u64 = 20;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Channel {
    Webhook,
    Mail,
}

/// Not `Debug`: a URL can be a secret too.
#[derive(Clone, PartialEq, Eq)]
pub enum Target {
    Webhook { url: String, secret: Vec<u8> },
    Mail { address: String },
}

#[derive(Clone, PartialEq, Eq)]
pub struct Destination {
    pub id: String,
    pub site: SiteId,
    pub target: Target,
    pub kinds: Vec<AlertKind>,
    /// The mildest decision that counts as high risk.
    pub threshold: Decision,
    pub created_unix_ms: u64,
    /// When it answered 410 Gone. It gets nothing more until a test reaches it.
    pub gone_unix_ms: Option<u64>,
}

pub struct NewDestination {
    pub site: SiteId,
    pub target: Target,
    pub kinds: Vec<AlertKind>,
    pub threshold: Decision,
    pub created_unix_ms: u64,
}

impl Destination {
    pub const THRESHOLDS: [Decision; 3] = [Decision::Monitor, Decision::Challenge, Decision::Block];
}

impl Target {
    pub fn channel(&self) -> Channel {
        match self {
            Self::Webhook { .. } => Channel::Webhook,
            Self::Mail { .. } => Channel::Mail,
        }
    }
}

impl Named for Channel {
    const ALL: &[Self] = &[Self::Webhook, Self::Mail];

    fn name(self) -> &'static str {
        match self {
            Self::Webhook => "webhook",
            Self::Mail => "mail",
        }
    }
}
