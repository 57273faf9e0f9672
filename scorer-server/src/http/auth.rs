//! Backend calls name their site by its secret.

use std::sync::Arc;

use actix_web::HttpRequest;
use actix_web::http::{StatusCode, header};
use kinesic_store::Site;
use sha2::{Digest, Sha256};

use super::Problem;
use crate::state::State;

pub async fn site(state: &State, request: &HttpRequest) -> Result<Arc<Site>, Problem> {
    let Some(secret) = bearer(request) else {
        let detail = "Send the site's secret in the header `Authorization: Bearer SECRET`.";
        return Err(unauthorized("missing_secret", detail));
    };
    state.sites.by_secret(secret).await?.ok_or_else(|| {
        let detail = "No site has this secret. A secret starts with ksk_, and is not the sitekey. \
                      `kinesic site rotate` makes a new one.";
        unauthorized("bad_secret", detail)
    })
}

/// For `/metrics`. Hashes are compared, so the time taken tells nothing of the token.
pub fn monitor(state: &State, request: &HttpRequest) -> Result<(), Problem> {
    let Some(token) = &state.settings.metrics_token else {
        return Ok(());
    };
    let detail = "Send the scorer's --metrics-token in the header `Authorization: Bearer TOKEN`.";
    match bearer(request).map(Sha256::digest) {
        Some(sent) if sent == Sha256::digest(token.expose()) => Ok(()),
        Some(_) => Err(unauthorized("bad_secret", detail)),
        None => Err(unauthorized("missing_secret", detail)),
    }
}

fn bearer(request: &HttpRequest) -> Option<&str> {
    let value = request.headers().get(header::AUTHORIZATION)?;
    let (scheme, secret) = value.to_str().ok()?.split_once(' ')?;
    scheme.eq_ignore_ascii_case("bearer").then(|| secret.trim())
}

fn unauthorized(code: &'static str, detail: &str) -> Problem {
    Problem::new(StatusCode::UNAUTHORIZED, code, detail)
        .with_header(header::WWW_AUTHENTICATE, "Bearer")
}
