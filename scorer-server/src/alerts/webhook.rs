//! A delivery as a signed request, as the Standard Webhooks specification has it.

use std::error::Error;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use hmac::{Hmac, KeyInit, Mac};
use kinesic_store::{Named, Parcel, SentAlert, Site};
use reqwest::header::{CONTENT_TYPE, RETRY_AFTER};
use reqwest::{Client, Response, StatusCode, redirect};
use serde_json::{Value, json};
use sha2::Sha256;
use url::Url;

use super::guard::Guard;
use super::retry::Failure;
use crate::clock;

pub struct Webhooks {
    client: Client,
    guard: Guard,
}

impl Webhooks {
    /// A redirect or a proxy would reach addresses that the guard never saw.
    pub fn new(guard: Guard) -> reqwest::Result<Self> {
        let client = kinesic_intel::http::any_client()
            .dns_resolver(guard.clone())
            .redirect(redirect::Policy::none())
            .no_proxy()
            .build()?;
        Ok(Self { client, guard })
    }

    pub async fn send(
        &self,
        url: &str,
        secret: &[u8],
        site: &Site,
        parcel: &Parcel,
    ) -> Result<String, Failure> {
        let url = Url::parse(url).map_err(Failure::new)?;
        self.guard.check(&url).map_err(Failure::new)?;
        let (id, body) = (&parcel.delivery.id, body(site, parcel).to_string());
        let timestamp = clock::wall_unix_ms() / 1000;
        let signature = sign(secret, &format!("{id}.{timestamp}.{body}"))?;
        let request = (self.client.post(url))
            .header(CONTENT_TYPE, "application/json")
            .header("webhook-id", id)
            .header("webhook-timestamp", timestamp)
            .header("webhook-signature", signature)
            .body(body);
        judge(&request.send().await.map_err(unreached)?)
    }
}

/// As receivers' libraries take it.
pub fn show_secret(secret: &[u8]) -> String {
    format!("whsec_{}", STANDARD.encode(secret))
}

fn body(site: &Site, parcel: &Parcel) -> Value {
    let first = parcel.alerts.first().map(|alert| alert.time_unix_ms);
    json!({
        "type": parcel.delivery.kind.name(),
        "timestamp": clock::rfc3339(first.unwrap_or(parcel.delivery.created_unix_ms)),
        "data": {
            "site": { "name": site.name, "sitekey": site.sitekey },
            "alerts": Vec::from_iter(parcel.alerts.iter().map(item)),
        },
    })
}

fn item(alert: &SentAlert) -> Value {
    let mut item = alert.data.clone();
    item.insert("id".into(), alert.id.as_str().into());
    item.insert("time".into(), clock::rfc3339(alert.time_unix_ms).into());
    item.into()
}

fn sign(secret: &[u8], content: &str) -> Result<String, Failure> {
    let mac = Hmac::<Sha256>::new_from_slice(secret).map_err(Failure::new)?;
    let tag = mac.chain_update(content).finalize().into_bytes();
    Ok(format!("v1,{}", STANDARD.encode(tag)))
}

/// The body is never read, so a receiver cannot make it large or slow.
fn judge(response: &Response) -> Result<String, Failure> {
    let status = response.status();
    let answer = format!("HTTP {}", status.as_u16());
    if status.is_success() {
        return Ok(answer);
    }
    let asked = response.headers().get(RETRY_AFTER);
    Err(Failure {
        cause: match status.is_redirection() {
            true => format!("{answer}; redirects are not followed"),
            false => answer,
        },
        retry_after_s: asked.and_then(|value| seconds(value.to_str().ok()?)),
        is_gone: status == StatusCode::GONE,
    })
}

/// `Retry-After` is a number of seconds or a date.
fn seconds(text: &str) -> Option<u64> {
    text.trim().parse().ok().or_else(|| {
        let date: actix_web::http::header::HttpDate = text.parse().ok()?;
        let wait = std::time::SystemTime::from(date).duration_since(std::time::SystemTime::now());
        Some(wait.ok()?.as_secs())
    })
}

fn unreached(error: reqwest::Error) -> Failure {
    let error = error.without_url();
    let causes = std::iter::successors(Some(&error as &dyn Error), |&cause| cause.source());
    Failure::new(causes.last().unwrap_or(&error))
}
