//! The list of RDAP servers (RFC 9224). No request goes to a server that is not on it.

use std::collections::HashMap;
use std::sync::Arc;

use reqwest::Url;
use serde::Deserialize;

use super::breaker::Breaker;

pub struct Servers {
    by_suffix: HashMap<String, Server>,
}

#[derive(Clone)]
pub struct Server {
    base: Url,
    pub breaker: Arc<Breaker>,
}

#[derive(Deserialize)]
struct File {
    /// Suffixes, and the addresses that serve them.
    services: Vec<(Vec<String>, Vec<String>)>,
}

impl Servers {
    /// Plain HTTP is accepted only from a list that came that way, as an operator's own may.
    pub fn parse(json: &[u8], from: &Url) -> Result<Self, serde_json::Error> {
        let mut by_suffix = HashMap::new();
        for (suffixes, urls) in serde_json::from_slice::<File>(json)?.services {
            let base = (urls.iter().filter_map(|url| Url::parse(url).ok()))
                .filter(|url| ["https", from.scheme()].contains(&url.scheme()))
                .min_by_key(|url| url.scheme() != "https");
            let Some(base) = base else { continue };
            let server = Server {
                base,
                breaker: Arc::default(),
            };
            by_suffix.extend(
                suffixes
                    .iter()
                    .map(|suffix| (suffix.to_lowercase(), server.clone())),
            );
        }
        Ok(Self { by_suffix })
    }

    /// The server of the longest suffix.
    pub fn of(&self, domain: &str) -> Option<&Server> {
        std::iter::successors(domain.split_once('.'), |(_, rest)| rest.split_once('.'))
            .find_map(|(_, suffix)| self.by_suffix.get(suffix))
    }

    pub fn lists(&self, url: &Url) -> bool {
        let origin = url.origin();
        self.by_suffix
            .values()
            .any(|server| server.base.origin() == origin)
    }
}

impl Server {
    pub fn url(&self, domain: &str) -> Option<Url> {
        let mut url = self.base.clone();
        url.path_segments_mut()
            .ok()?
            .pop_if_empty()
            .extend(["domain", domain]);
        Some(url)
    }
}
