//! Who is calling: a site's backend, by its secret, or a monitor, by its token.

use std::sync::Arc;
use std::time::Duration;

use actix_web::dev::Payload;
use actix_web::http::{StatusCode, header};
use actix_web::web::{self, Bytes, Data};
use actix_web::{FromRequest, HttpRequest};
use futures_core::future::LocalBoxFuture;
use kinesic_store::Site;
use sha2::{Digest, Sha256};

use crate::http::{Problem, body};
use crate::settings::Settings;
use crate::sites::Directory;

/// A call with a site's secret. A handler that takes one is not run for any other.
pub struct Backend {
    pub site: Arc<Site>,
    pub request: HttpRequest,
    timeout: Duration,
}

impl Backend {
    pub async fn body(&self, payload: web::Payload, max_bytes: usize) -> Result<Bytes, Problem> {
        body::read(&self.request, payload, max_bytes, self.timeout).await
    }
}

impl FromRequest for Backend {
    type Error = actix_web::Error;
    type Future = LocalBoxFuture<'static, Result<Self, Self::Error>>;

    fn from_request(request: &HttpRequest, _: &mut Payload) -> Self::Future {
        let request = request.clone();
        Box::pin(async move {
            let (sites, settings) = <(Data<Directory>, Data<Settings>)>::extract(&request).await?;
            Ok(Self {
                site: site(&sites, &request).await?,
                timeout: settings.request_timeout,
                request,
            })
        })
    }
}

pub async fn site(sites: &Directory, request: &HttpRequest) -> Result<Arc<Site>, Problem> {
    let Some(secret) = bearer(request) else {
        let detail = "Send the site's secret in the header `Authorization: Bearer SECRET`.";
        return Err(unauthorized("missing_secret", detail));
    };
    sites.by_secret(secret).await?.ok_or_else(|| {
        let detail = "No site has this secret. A secret starts with ksk_, and is not the sitekey. \
                      `kinesic site rotate` makes a new one.";
        unauthorized("bad_secret", detail)
    })
}

/// For `/metrics`. Hashes are compared, so the time taken tells nothing of the token.
pub fn monitor(settings: &Settings, request: &HttpRequest) -> Result<(), Problem> {
    let Some(token) = &settings.metrics_token else {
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
