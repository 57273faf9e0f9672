//! A session or a one-time link is a random secret, of which the database holds only a hash.

use actix_web::HttpResponse;
use kinesic_store::{NewSession, Operator, SecretHash, Session, Store};
use sha2::{Digest, Sha256};

use super::{cookie, guesses};
use crate::admin::Call;
use crate::http::Problem;
use crate::random;

const LIFETIME_MS: u64 = 12 * 3_600_000;

/// The request's session, with its secret.
pub(in crate::admin) async fn current(call: &Call) -> Result<Option<(String, Session)>, Problem> {
    let Some(secret) = cookie::SESSION.read(&call.request) else {
        return Ok(None);
    };
    let session = call.store.session(hash(&secret), call.now_unix_ms).await?;
    Ok(session.map(|session| (secret, session)))
}

/// Replaces the browser's session, and sends it on to `next`.
pub(in crate::admin) async fn start(
    call: &Call,
    operator: &Operator,
    next: &str,
    notice: Option<&str>,
) -> Result<HttpResponse, Problem> {
    let store = &call.store;
    if let Some(earlier) = cookie::SESSION.read(&call.request) {
        store.end_session(hash(&earlier)).await?;
    }
    let secret = add(store, operator, false, call.now_unix_ms).await?;
    if notice.is_some() {
        store.set_notice(hash(&secret), notice).await?;
    }
    let mut response = call.redirect(next)?;
    cookie::SESSION.set(&call.request, &mut response, &secret)?;
    cookie::BROWSER.set(
        &call.request,
        &mut response,
        &guesses::browser_mark(operator)?,
    )?;
    Ok(response)
}

/// The path of a link that logs the operator in, once.
pub async fn link(store: &Store, operator: &Operator, now_unix_ms: u64) -> Result<String, Problem> {
    let secret = add(store, operator, true, now_unix_ms).await?;
    Ok(format!("/admin/link?token={secret}"))
}

pub fn hash(secret: &str) -> SecretHash {
    Sha256::digest(secret).into()
}

async fn add(
    store: &Store,
    operator: &Operator,
    is_link: bool,
    now_unix_ms: u64,
) -> Result<String, Problem> {
    let secret = random::hex::<32>().map_err(Problem::internal)?;
    let session = NewSession {
        hash: hash(&secret),
        is_link,
        expires_unix_ms: now_unix_ms.saturating_add(LIFETIME_MS),
    };
    store.add_session(operator, session).await?;
    Ok(secret)
}
