//! When a domain was registered, from its registry's RDAP server (RFC 9083).

use std::sync::Arc;
use std::time::Duration;

use jiff::Timestamp;
use reqwest::header::{ACCEPT, LOCATION};
use reqwest::{Client, StatusCode, Url, redirect};
use serde::Deserialize;
use tokio::time::Instant;

use super::OnlineError;
use super::bootstrap::Servers;
use super::breaker::Breaker;
use super::cache::{Answer, GIVE_UP_AFTER, LookupCache};
use super::dns::HttpResolver;
use crate::http::{self, FetchError};

const KEEP_FOUND: Duration = Duration::from_secs(24 * 3600);
const KEEP_MISSING: Duration = Duration::from_secs(600);
const MAX_BODY_BYTES: usize = 1 << 20;
const MAX_REDIRECTS: usize = 2;

pub struct Rdap {
    client: Client,
    bootstrap: Url,
    bootstrap_breaker: Arc<Breaker>,
    servers: LookupCache<Arc<Servers>>,
    registered: LookupCache<Timestamp>,
}

impl Rdap {
    pub fn new(bootstrap: Url, resolver: HttpResolver) -> Result<Self, OnlineError> {
        let client = http::client(&bootstrap)
            .dns_resolver(resolver)
            .redirect(redirect::Policy::none())
            .timeout(GIVE_UP_AFTER)
            .build()
            .map_err(|error| OnlineError::Client(FetchError::from(error).to_string()))?;
        Ok(Self {
            client,
            bootstrap,
            bootstrap_breaker: Arc::default(),
            servers: LookupCache::new(),
            registered: LookupCache::new(),
        })
    }

    pub async fn age_days(&self, domain: &str, deadline: Instant) -> Option<u32> {
        let domain = registered_part(domain)?;
        let fetch = || servers(self.client.clone(), self.bootstrap.clone());
        let servers = self
            .servers
            .get("", deadline, &self.bootstrap_breaker, fetch)
            .await?;
        let server = servers.of(domain)?;
        let fetch = || {
            let (client, url, servers) = (
                self.client.clone(),
                server.url(domain),
                Arc::clone(&servers),
            );
            async move {
                registration(&client, url, &servers)
                    .await
                    .unwrap_or_else(Answer::failed)
            }
        };
        let registered = self
            .registered
            .get(domain, deadline, &server.breaker, fetch)
            .await?;
        // Clocks differ by minutes. A date further ahead is wrong, and no sign of youth.
        u32::try_from(Timestamp::now().duration_since(registered).as_hours() / 24).ok()
    }
}

/// No registry knows the names that a company hands out under its own, such as `x.github.io`.
fn registered_part(domain: &str) -> Option<&str> {
    let suffix = psl::suffix(domain.as_bytes())?;
    psl::domain_str(domain).filter(|_| suffix.typ() != Some(psl::Type::Private))
}

async fn servers(client: Client, url: Url) -> Answer<Arc<Servers>> {
    let fetch = async || -> Result<_, Box<dyn std::error::Error + Send + Sync>> {
        let response = client
            .get(url.clone())
            .send()
            .await
            .map_err(FetchError::from)?;
        Ok(Servers::parse(
            &http::body(response, MAX_BODY_BYTES).await?,
            &url,
        )?)
    };
    match fetch().await {
        Ok(servers) => Answer {
            value: Some(Arc::new(servers)),
            keep: KEEP_FOUND,
        },
        Err(error) => {
            tracing::warn!(%error, "the list of RDAP servers is unavailable; domain ages are null");
            Answer::failed()
        }
    }
}

async fn registration(
    client: &Client,
    mut url: Option<Url>,
    servers: &Servers,
) -> Option<Answer<Timestamp>> {
    for _ in 0..=MAX_REDIRECTS {
        let listed = url.filter(|url| servers.lists(url))?;
        let request = client.get(listed).header(ACCEPT, "application/rdap+json");
        let response = request.send().await.ok()?;
        let value = match response.status() {
            status if status.is_redirection() => {
                url = response
                    .url()
                    .join(response.headers().get(LOCATION)?.to_str().ok()?)
                    .ok();
                continue;
            }
            StatusCode::NOT_FOUND => None,
            _ => registration_date(&http::body(response, MAX_BODY_BYTES).await.ok()?),
        };
        let keep = if value.is_some() {
            KEEP_FOUND
        } else {
            KEEP_MISSING
        };
        return Some(Answer { value, keep });
    }
    None
}

#[derive(Deserialize)]
struct Domain {
    events: Vec<Event>,
}

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
struct Event {
    event_action: String,
    event_date: String,
}

fn registration_date(json: &[u8]) -> Option<Timestamp> {
    let events = serde_json::from_slice::<Domain>(json).ok()?.events;
    let date = &events
        .iter()
        .find(|event| event.event_action == "registration")?
        .event_date;
    // Some registries leave out the offset, or the whole time.
    let without_offset = || jiff::tz::Offset::UTC.to_timestamp(date.parse().ok()?).ok();
    date.parse().ok().or_else(without_offset)
}
