//! Destinations as an operator writes and reads them, on the command line or in the dashboard.

use kinesic_store::Target;
use lettre::Address;
use url::Url;

use super::guard::Guard;
use super::webhook;
use crate::random;
use crate::settings::AlertSettings;

const MAX_URL_BYTES: usize = 2048;
const MAX_ADDRESS_BYTES: usize = 254;

/// Reads a URL or a mail address, and makes a webhook's secret. No error repeats the text.
pub fn parse(text: &str, settings: &AlertSettings) -> Result<Target, String> {
    let text = text.trim();
    if !text.contains("://") {
        return mail(text.strip_prefix("mailto:").unwrap_or(text));
    }
    let url = Url::parse(text).map_err(|cause| format!("the URL is not valid: {cause}"))?;
    if !matches!(url.scheme(), "http" | "https") {
        return Err("a webhook's URL starts with https:// or http://".into());
    }
    if url.as_str().len() > MAX_URL_BYTES {
        return Err(format!("the URL is longer than {MAX_URL_BYTES} bytes"));
    }
    let guard = Guard::new(&settings.allowed_networks);
    guard.check(&url).map_err(|cause| cause.to_string())?;
    let secret = random::bytes::<32>().map_err(|cause| cause.to_string())?;
    Ok(Target::Webhook {
        url: url.into(),
        secret: secret.into(),
    })
}

fn mail(text: &str) -> Result<Target, String> {
    let is_plain = text.len() <= MAX_ADDRESS_BYTES && !text.contains(char::is_control);
    match text.parse::<Address>() {
        Ok(address) if is_plain => Ok(Target::Mail {
            address: address.to_string(),
        }),
        _ => Err("give one mail address, or a URL that starts with https://".into()),
    }
}

/// A URL's user, password and query are left out, as they often hold a key.
pub fn address(target: &Target) -> String {
    match target {
        Target::Mail { address } => address.clone(),
        Target::Webhook { url, .. } => Url::parse(url).map_or_else(
            |_| String::new(),
            |url| {
                let cut = if url.query().is_some() { "?…" } else { "" };
                format!("{}{}{cut}", url.origin().ascii_serialization(), url.path())
            },
        ),
    }
}

/// For those who may not manage destinations: some services put the key in the path.
pub fn host(target: &Target) -> String {
    match target {
        Target::Mail { address } => address.clone(),
        Target::Webhook { url, .. } => {
            Url::parse(url).map_or_else(|_| String::new(), |it| it.origin().ascii_serialization())
        }
    }
}

/// To be shown once, when the destination is added.
pub fn secret(target: &Target) -> Option<String> {
    match target {
        Target::Webhook { secret, .. } => Some(webhook::show_secret(secret)),
        Target::Mail { .. } => None,
    }
}
