//! A siteverify call's parameters, from its body in any encoding and from its query string.

use std::convert::Infallible;
use std::fmt;

use actix_web::HttpRequest;
use actix_web::http::header;
use actix_web::web::Bytes;
use serde::de::{Deserializer, MapAccess, Visitor};
use serde_json::Value;
use url::form_urlencoded;
use utoipa::ToSchema;

// Not `Debug`, so that the secret cannot slip into a log.
#[derive(ToSchema)]
pub struct SiteverifyRequest {
    /// The site's secret.
    pub secret: Option<String>,
    /// The token.
    pub response: Option<String>,
    /// The visitor's address.
    pub remoteip: Option<String>,
    /// For hCaptcha: must be the secret's.
    pub sitekey: Option<String>,
    /// For Turnstile: a retry with it gets the first reply.
    pub idempotency_key: Option<String>,
}

impl SiteverifyRequest {
    /// `None` if the body cannot be read, or a parameter has two values. A backend that pastes a
    /// visitor's token into its request unescaped lets the visitor add parameters.
    pub async fn read(request: &HttpRequest, body: Bytes) -> Option<Self> {
        let content_type = request.headers().get(header::CONTENT_TYPE);
        let boundary = content_type.and_then(|it| multer::parse_boundary(it.to_str().ok()?).ok());
        let text = body.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&body);
        // The body decides between JSON and a form: clients often send one under the other's type.
        let mut pairs = match (boundary, text.trim_ascii()) {
            (_, []) => Vec::new(),
            (Some(boundary), _) => multipart(body, boundary).await.ok()?,
            (None, text @ [b'{' | b'[', ..]) => json(text)?,
            (None, text) => form(text),
        };
        pairs.extend(form(request.query_string().as_bytes()));
        let only_value = |wanted: &str| {
            let named = pairs.iter().filter(|(name, _)| name == wanted);
            let mut values = named.map(|(_, value)| value.trim());
            let first = values.next().unwrap_or_default();
            let value = (!first.is_empty()).then(|| first.into());
            values.all(|other| other == first).then_some(value)
        };
        Some(Self {
            secret: only_value("secret")?,
            response: only_value("response")?,
            remoteip: only_value("remoteip")?,
            sitekey: only_value("sitekey")?,
            idempotency_key: only_value("idempotency_key")?,
        })
    }
}

fn form(text: &[u8]) -> Vec<(String, String)> {
    form_urlencoded::parse(text).into_owned().collect()
}

fn json(text: &[u8]) -> Option<Vec<(String, String)>> {
    let mut reader = serde_json::Deserializer::from_slice(text);
    let fields = (&mut reader).deserialize_map(Members).ok()?;
    reader.end().ok()?;
    let pairs = fields.into_iter().filter_map(|(name, value)| match value {
        Value::Null => None,
        Value::String(text) => Some((name, text)),
        other => Some((name, other.to_string())),
    });
    Some(pairs.collect())
}

/// Reads an object with its repeated names, of which a map would keep only the last.
struct Members;

impl<'de> Visitor<'de> for Members {
    type Value = Vec<(String, Value)>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Self::Value, A::Error> {
        std::iter::from_fn(|| map.next_entry().transpose()).collect()
    }
}

async fn multipart(body: Bytes, boundary: String) -> multer::Result<Vec<(String, String)>> {
    let chunks = futures_util::stream::iter([Ok::<_, Infallible>(body)]);
    let mut parts = multer::Multipart::new(chunks, boundary);
    let mut pairs = Vec::new();
    while let Some(part) = parts.next_field().await? {
        let name = part.name().unwrap_or_default().to_owned();
        pairs.push((name, part.text().await?));
    }
    Ok(pairs)
}
