//! What every outbound request shares.

use std::error::Error;

use reqwest::{ClientBuilder, Response, Url};

use crate::parse_ip;

#[derive(Debug, thiserror::Error)]
pub enum FetchError {
    #[error("the request failed: {0}")]
    Request(String),
    #[error("the server answered {0}")]
    Status(reqwest::StatusCode),
    #[error("the download broke off: {0}")]
    Cut(String),
    #[error("the download is larger than {0} bytes")]
    TooLarge(usize),
}

impl From<reqwest::Error> for FetchError {
    fn from(error: reqwest::Error) -> Self {
        Self::Request(root_cause(error))
    }
}

/// A client for any address.
pub fn any_client() -> ClientBuilder {
    #[allow(
        deprecated,
        reason = "ring lacks post-quantum key exchange, but builds without cmake"
    )]
    let provider = rustls::crypto::ring::default_provider();
    // An error only says that the process has chosen its provider already.
    let _ = provider.install_default();
    reqwest::Client::builder().user_agent(concat!("kinesic/", env!("CARGO_PKG_VERSION")))
}

/// A client that starts at `url`.
pub fn client(url: &Url) -> ClientBuilder {
    let builder = any_client().https_only(url.scheme() == "https");
    let host = url.host_str().unwrap_or_default();
    // A proxy named in the environment cannot reach this machine's loopback.
    if host == "localhost" || parse_ip(host).is_ok_and(|ip| ip.is_loopback()) {
        builder.no_proxy()
    } else {
        builder
    }
}

/// The whole body of a 200 response.
pub async fn body(response: Response, limit: usize) -> Result<Vec<u8>, FetchError> {
    if response.status() != reqwest::StatusCode::OK {
        return Err(FetchError::Status(response.status()));
    }
    any_body(response, limit).await
}

/// The whole body, whatever the status.
pub async fn any_body(mut response: Response, limit: usize) -> Result<Vec<u8>, FetchError> {
    if response.content_length() > Some(limit as u64) {
        return Err(FetchError::TooLarge(limit));
    }
    let cut = |error| FetchError::Cut(root_cause(error));
    let mut bytes = Vec::new();
    while let Some(chunk) = response.chunk().await.map_err(cut)? {
        if bytes.len() + chunk.len() > limit {
            return Err(FetchError::TooLarge(limit));
        }
        bytes.extend_from_slice(&chunk);
    }
    Ok(bytes)
}

/// Leaves the URL out, since it may hold a licence key.
fn root_cause(error: reqwest::Error) -> String {
    let error = error.without_url();
    let mut cause: &dyn Error = &error;
    while let Some(deeper) = cause.source() {
        cause = deeper;
    }
    cause.to_string()
}
