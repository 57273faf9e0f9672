//! Facts about a mail domain that take a request: its mail servers and its age.

mod bootstrap;
mod breaker;
mod cache;
mod dns;
mod rdap;

use std::net::SocketAddr;
use std::time::Duration;

use reqwest::Url;
use tokio::time::Instant;

use dns::Dns;
use rdap::Rdap;

pub const IANA_RDAP_BOOTSTRAP: &str = "https://data.iana.org/rdap/dns.json";

const MAX_DEADLINE: Duration = Duration::from_secs(60);

/// Names under these exist only inside a network, which a visitor must not be able to explore.
const INTERNAL_SUFFIXES: [&str; 12] = [
    "arpa",
    "consul",
    "corp",
    "home",
    "internal",
    "intranet",
    "lan",
    "local",
    "localdomain",
    "localhost",
    "onion",
    "svc",
];

/// Whom to ask, and how long a visitor may be kept waiting.
#[derive(Debug, Clone)]
pub struct Online {
    /// The system's when empty.
    pub resolvers: Vec<SocketAddr>,
    /// The list of RDAP servers, in the format of RFC 9224.
    pub rdap_bootstrap: Url,
    pub deadline: Duration,
}

#[derive(Debug, thiserror::Error)]
pub enum OnlineError {
    #[error("no DNS resolver could be set up: {0}")]
    Resolver(String),
    #[error("no HTTP client could be set up for RDAP: {0}")]
    Client(String),
}

pub(crate) struct Lookups {
    dns: Dns,
    rdap: Rdap,
    deadline: Duration,
}

impl Lookups {
    pub fn new(online: &Online) -> Result<Self, OnlineError> {
        let dns = Dns::new(&online.resolvers)?;
        Ok(Self {
            rdap: Rdap::new(online.rdap_bootstrap.clone(), dns.for_http())?,
            dns,
            deadline: online.deadline.min(MAX_DEADLINE),
        })
    }

    /// Whether the domain takes mail, and its age in days.
    pub async fn domain(&self, domain: &str) -> (Option<bool>, Option<u32>) {
        if domain
            .rsplit('.')
            .next()
            .is_some_and(|top| INTERNAL_SUFFIXES.contains(&top))
        {
            return (None, None);
        }
        let now = Instant::now();
        let deadline = now + self.deadline;
        // RDAP servers are found through the resolver, so with it down they are not waited for.
        let rdap_deadline = if self.dns.is_down() { now } else { deadline };
        tokio::join!(
            self.dns.takes_mail(domain, deadline),
            self.rdap.age_days(domain, rdap_deadline),
        )
    }
}
