//! One tenant.

use kinesic_detect::Decision;
use kinesic_wire::SiteId;

pub type SecretHash = [u8; 32];

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Site {
    pub id: SiteId,
    pub name: String,
    pub sitekey: String,
    pub secret_hash: SecretHash,
    /// As browsers write them in the `Origin` header.
    pub origins: Vec<String>,
    /// A test site's fixed decision.
    pub always: Option<Decision>,
    pub created_unix_ms: u64,
}

#[derive(Debug, Clone)]
pub struct NewSite {
    pub name: String,
    pub sitekey: String,
    pub secret_hash: SecretHash,
    pub origins: Vec<String>,
    pub always: Option<Decision>,
    pub created_unix_ms: u64,
}
