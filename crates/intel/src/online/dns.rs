//! Whether a domain takes mail, by RFC 5321 (MX, else an address) and RFC 7505 (the null MX).

use std::net::SocketAddr;
use std::sync::Arc;
use std::time::Duration;

use hickory_resolver::TokioResolver;
use hickory_resolver::config::{NameServerConfig, ResolverConfig};
use hickory_resolver::net::{DnsError, NetError};
use hickory_resolver::proto::op::ResponseCode;
use hickory_resolver::proto::rr::{Name, RData, RecordType};
use tokio::time::{Instant, sleep_until, timeout_at};

use super::OnlineError;
use super::breaker::Breaker;
use super::cache::{Answer, LookupCache};

const KEEP_YES: Duration = Duration::from_secs(3600);
/// Someone who has just set up their mail should not be doubted for long.
const KEEP_NO: Duration = Duration::from_secs(300);

pub struct Dns {
    resolver: Arc<TokioResolver>,
    cache: LookupCache<bool>,
    breaker: Arc<Breaker>,
}

impl Dns {
    pub fn new(resolvers: &[SocketAddr]) -> Result<Self, OnlineError> {
        let resolver =
            resolver(resolvers).map_err(|error| OnlineError::Resolver(error.to_string()))?;
        Ok(Self {
            resolver: Arc::new(resolver),
            cache: LookupCache::new(),
            breaker: Arc::default(),
        })
    }

    pub fn for_http(&self) -> HttpResolver {
        HttpResolver(Arc::clone(&self.resolver))
    }

    pub fn is_down(&self) -> bool {
        self.breaker.is_open()
    }

    pub async fn takes_mail(&self, domain: &str, deadline: Instant) -> Option<bool> {
        let lookup = || {
            let (resolver, domain) = (Arc::clone(&self.resolver), domain.to_owned());
            async move {
                match takes_mail(&resolver, &domain).await {
                    None => Answer::failed(),
                    value @ Some(yes) => Answer {
                        value,
                        keep: if yes { KEEP_YES } else { KEEP_NO },
                    },
                }
            }
        };
        let mut silent = false;
        let answer = tokio::select! {
            biased;
            answer = self.cache.get(domain, deadline, &self.breaker, lookup) => answer,
            () = self.listen(deadline, &mut silent) => None,
        };
        if silent && answer.is_none() && Instant::now() >= deadline && self.breaker.trip() {
            tracing::warn!("the DNS resolver is silent; mail servers are null until it answers");
        }
        answer
    }

    /// Tells a dead resolver from a slow domain within one deadline: halfway, it asks for the
    /// root servers, which any resolver knows by heart.
    async fn listen(&self, deadline: Instant, silent: &mut bool) {
        let now = Instant::now();
        sleep_until(now + deadline.saturating_duration_since(now) / 2).await;
        *silent = true;
        let reply = timeout_at(deadline, self.resolver.lookup(Name::root(), RecordType::NS)).await;
        *silent = !matches!(reply, Ok(Ok(_) | Err(NetError::Dns(_))));
        sleep_until(deadline).await;
    }
}

fn resolver(addresses: &[SocketAddr]) -> Result<TokioResolver, NetError> {
    let server = |address: &SocketAddr| {
        let mut server = NameServerConfig::udp_and_tcp(address.ip());
        for connection in &mut server.connections {
            connection.port = address.port();
        }
        server
    };
    let mut builder = if addresses.is_empty() {
        TokioResolver::builder_tokio()?
    } else {
        let config = ResolverConfig::from_name_servers(addresses.iter().map(server).collect());
        TokioResolver::builder_with_config(config, Default::default())
    };
    // Answers are kept by our own cache, and a cached sign of life would be none.
    builder.options_mut().cache_size = 0;
    builder.build()
}

async fn takes_mail(resolver: &TokioResolver, domain: &str) -> Option<bool> {
    // The final dot keeps the system's search domains out of it.
    let name = Name::from_ascii(format!("{domain}.")).ok()?;
    let Records::Found(exchanges) = records(resolver, &name, RecordType::MX).await? else {
        return Some(false);
    };
    if !exchanges.is_empty() {
        let is_server = |data: &RData| matches!(data, RData::MX(mx) if !mx.exchange.is_root());
        return Some(exchanges.iter().any(is_server));
    }
    let has = async |kind| {
        let records = records(resolver, &name, kind).await?;
        Some(matches!(records, Records::Found(found) if !found.is_empty()))
    };
    match tokio::join!(has(RecordType::A), has(RecordType::AAAA)) {
        (Some(true), _) | (_, Some(true)) => Some(true),
        (Some(false), Some(false)) => Some(false),
        _ => None,
    }
}

enum Records {
    Found(Vec<RData>),
    NoSuchDomain,
}

/// `None` when the resolver failed, which says nothing about the domain.
async fn records(resolver: &TokioResolver, name: &Name, kind: RecordType) -> Option<Records> {
    match resolver.lookup(name.clone(), kind).await {
        Ok(lookup) => {
            let wanted = lookup
                .answers()
                .iter()
                .filter(|record| record.record_type() == kind);
            Some(Records::Found(
                wanted.map(|record| record.data.clone()).collect(),
            ))
        }
        Err(NetError::Dns(DnsError::NoRecordsFound(none))) => match none.response_code {
            ResponseCode::NXDomain => Some(Records::NoSuchDomain),
            ResponseCode::NoError => Some(Records::Found(Vec::new())),
            _ => None,
        },
        Err(_) => None,
    }
}

/// Finds RDAP servers through the same resolver, without tying up a thread.
pub struct HttpResolver(Arc<TokioResolver>);

impl reqwest::dns::Resolve for HttpResolver {
    fn resolve(&self, name: reqwest::dns::Name) -> reqwest::dns::Resolving {
        let resolver = Arc::clone(&self.0);
        Box::pin(async move {
            let found = resolver.lookup_ip(name.as_str()).await?;
            let addresses: Vec<_> = found.iter().map(|ip| SocketAddr::new(ip, 0)).collect();
            Ok(Box::new(addresses.into_iter()) as reqwest::dns::Addrs)
        })
    }
}
