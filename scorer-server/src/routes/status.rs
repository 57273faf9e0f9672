//! How the scorer sees itself and a caller. `GET /v1/status` writes it; `kinesic doctor` reads it.

use std::net::IpAddr;

use actix_web::HttpRequest;
use actix_web::http::header;
use ipnet::IpNet;
use kinesic_intel::Intel;
use kinesic_store::Site;
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::clock;
use crate::http::client;

#[derive(Serialize, Deserialize, ToSchema)]
pub struct Status {
    /// The collector's build, as in its files' paths.
    pub build: String,
    pub time_unix_ms: u64,
    /// The address that the scorer takes for the caller's.
    #[schema(value_type = Option<String>)]
    pub client: Option<IpAddr>,
    /// Whether the request had an `X-Forwarded-For` from a peer that is not a trusted proxy.
    pub forwarding_ignored: bool,
    /// Of the source that was fetched longest ago.
    pub ip_data_age_hours: Option<u64>,
    /// Only for a caller who sends the site's secret.
    pub site: Option<SiteStatus>,
}

#[derive(Serialize, Deserialize, ToSchema)]
pub struct SiteStatus {
    pub sitekey: String,
    pub origins: Vec<String>,
    pub always: Option<String>,
}

impl Status {
    pub fn of(
        proxies: &[IpNet],
        intel: &Intel,
        request: &HttpRequest,
        build: &str,
        site: Option<&Site>,
    ) -> Self {
        let peer = client::address(request, &[]);
        let trusted = peer.is_some_and(|peer| proxies.iter().any(|proxy| proxy.contains(&peer)));
        Self {
            build: build.into(),
            time_unix_ms: clock::now_unix_ms(),
            client: client::address(request, proxies),
            forwarding_ignored: !trusted && request.headers().contains_key(header::X_FORWARDED_FOR),
            ip_data_age_hours: intel.data_age().map(|age| age.as_secs() / 3600),
            site: site.map(|site| SiteStatus {
                sitekey: site.sitekey.clone(),
                origins: site.origins.clone(),
                always: site.always.map(|decision| decision.name().into()),
            }),
        }
    }
}
