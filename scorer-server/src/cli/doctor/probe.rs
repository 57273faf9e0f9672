//! Requests to the deployment. They go to the given address only: a redirect is a finding.

use std::net::SocketAddr;
use std::time::Duration;

use kinesic_intel::http::{self, FetchError};
use reqwest::header::HeaderMap;
use reqwest::{Client, Method, RequestBuilder, StatusCode, redirect};
use serde::de::DeserializeOwned;
use url::Url;

const TIMEOUT: Duration = Duration::from_secs(10);
const MAX_BODY_BYTES: usize = 4 << 20;

pub struct Probe {
    /// Ends with a slash.
    pub base: Url,
    client: Client,
}

pub struct Reply {
    pub status: StatusCode,
    pub body: Vec<u8>,
    pub from: Option<SocketAddr>,
    headers: HeaderMap,
}

/// Takes the script tag's `src` too, as that is what people have at hand.
pub fn parse_base(text: &str) -> Result<Url, String> {
    let url = Url::parse(text.trim()).ok();
    let mut url = (url.filter(|url| matches!(url.scheme(), "http" | "https")))
        .ok_or("write it with its scheme, like https://scorer.example")?;
    if !url.username().is_empty() || url.password().is_some() {
        return Err("pages cannot send a user or password, so leave them out".into());
    }
    let path = url.path().trim_end_matches("/v1/kinesic.js");
    url.set_path(&format!("{}/", path.trim_end_matches('/')));
    url.set_query(None);
    url.set_fragment(None);
    Ok(url)
}

impl Probe {
    pub fn new(base: Url) -> reqwest::Result<Self> {
        let client = http::client(&base).redirect(redirect::Policy::none());
        let client = client.timeout(TIMEOUT).build()?;
        Ok(Self { base, client })
    }

    pub fn request(&self, method: Method, path: &str) -> RequestBuilder {
        self.client.request(method, format!("{}{path}", self.base))
    }

    pub async fn get(&self, path: &str) -> Result<Reply, FetchError> {
        Reply::to(self.request(Method::GET, path)).await
    }
}

impl Reply {
    pub async fn to(request: RequestBuilder) -> Result<Self, FetchError> {
        let response = request.send().await?;
        Ok(Self {
            status: response.status(),
            from: response.remote_addr(),
            headers: response.headers().clone(),
            body: http::any_body(response, MAX_BODY_BYTES).await?,
        })
    }

    /// As a browser reads it: repeated lines are joined, and an absent header is empty.
    pub fn header(&self, name: &str) -> String {
        let lines = self.headers.get_all(name).iter();
        Vec::from_iter(lines.map(|line| String::from_utf8_lossy(line.as_bytes()))).join(", ")
    }

    pub fn json<T: DeserializeOwned>(&self) -> Option<T> {
        serde_json::from_slice(&self.body).ok()
    }

    /// The `code` of one of the scorer's own errors.
    pub fn problem(&self) -> Option<String> {
        let problem: serde_json::Value = self.json()?;
        problem.get("code")?.as_str().map(String::from)
    }
}
