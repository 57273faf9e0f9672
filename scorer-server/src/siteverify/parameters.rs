//! A siteverify call's parameters, from its body in any encoding and from its query string.

use std::convert::Infallible;
use std::fmt;

use actix_web::HttpRequest;
use actix_web::http::header;
use actix_web::web::Bytes;
use serde::de::{Deserializer, MapAccess, Visitor};
use serde_json::Value;
use url::form_urlencoded;

const KNOWN: [&str; 5] = [
    "secret",
    "response",
    "remoteip",
    "sitekey",
    "idempotency_key",
];

/// Not `Debug`, so that the secret cannot slip into a log.
pub struct Parameters(Vec<(String, String)>);

impl Parameters {
    /// `None` if the body cannot be read.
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
        Some(Self(pairs))
    }

    /// Whether a known parameter has two values. A backend that pastes a visitor's token into its
    /// request unescaped lets the visitor add parameters, before or after its own.
    pub fn conflict(&self) -> bool {
        let mut known = self
            .0
            .iter()
            .filter(|(name, _)| KNOWN.contains(&name.as_str()));
        let firsts = KNOWN.map(|name| (name, self.get(name).unwrap_or_default()));
        known.any(|(name, value)| !firsts.contains(&(name.as_str(), value.trim())))
    }

    /// Trimmed, and `None` if blank.
    pub fn get(&self, wanted: &str) -> Option<&str> {
        let (_, value) = self.0.iter().find(|(name, _)| name == wanted)?;
        Some(value.trim()).filter(|value| !value.is_empty())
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
