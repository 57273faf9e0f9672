//! Idempotency: a call that is sent again gets its first reply, and is not taken for a replay.

use actix_web::HttpRequest;
use kinesic_engine::AssessmentRecord;
use kinesic_store::{RetryKey, Site};
use kinesic_wire::limits::TOKEN_LIFE_MS;
use serde_json::Value;
use sha2::{Digest, Sha256};

use super::{Assessor, request};
use crate::http::Problem;

const HEADER: &str = "Idempotency-Key";
pub const MAX_KEY_BYTES: usize = 255;

/// The request's `Idempotency-Key`, or nothing.
pub fn key_of(request: &HttpRequest) -> Result<&[u8], Problem> {
    let key = (request.headers().get(HEADER)).map_or(&[][..], |key| key.as_bytes());
    if key.len() > MAX_KEY_BYTES {
        let cause = format!("is longer than {MAX_KEY_BYTES} bytes");
        return Err(Problem::invalid_field(HEADER, cause));
    }
    Ok(key)
}

impl Assessor {
    /// Assesses `body`, unless it came before with the same `key`. An empty key is no key.
    pub async fn assess_once(
        &self,
        site: &Site,
        body: &[u8],
        key: &[u8],
        now_unix_ms: u64,
    ) -> Result<AssessmentRecord, Problem> {
        let request = request::parse(body)?;
        let mut key = (!key.is_empty()).then(|| retry_key(key, body));
        if let Some(sent) = key
            && let Some(first) = self.store.first_attempt(site.id, sent).await?
        {
            if now_unix_ms.saturating_sub(first.header.time_unix_ms) <= TOKEN_LIFE_MS {
                return Ok(first);
            }
            // Or a key would keep its token good for ever.
            key = None;
        }
        self.assess(site, &request, key, now_unix_ms).await
    }

    /// For a call that its twin overtook on the way to the disk.
    pub(super) async fn first_attempt(
        &self,
        site: &Site,
        key: Option<RetryKey>,
    ) -> Result<AssessmentRecord, Problem> {
        let first = self.store.first_attempt(site.id, key.unwrap_or_default());
        let vanished = || Problem::internal("the first of two calls with one key has vanished");
        first.await?.ok_or_else(vanished)
    }
}

/// Covers the whole request, so that a verdict cannot be borrowed for another token or email.
/// What goes into it is a stored format.
fn retry_key(key: &[u8], body: &[u8]) -> RetryKey {
    // Writing it again sorts the fields and drops the spaces.
    let tidy = serde_json::from_slice::<Value>(body).map(|value| value.to_string());
    let hash = Sha256::new()
        .chain_update(Sha256::digest(key))
        .chain_update(tidy.as_ref().map_or(body, String::as_bytes));
    hash.finalize().into()
}
