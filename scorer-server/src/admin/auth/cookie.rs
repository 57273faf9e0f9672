//! The dashboard's cookies.
//!
//! None names a path, so a browser ties it to the folder of the route that set it: `/admin`, under
//! whatever prefix a proxy adds. Only routes directly in that folder may set one.

use actix_web::cookie::time::Duration;
use actix_web::cookie::{self, SameSite};
use actix_web::http::header;
use actix_web::{HttpRequest, HttpResponse};
use url::{Host, Url};

use crate::http::Problem;

pub const SESSION: Cookie = Cookie {
    name: "kinesic_session",
    lifetime: None,
};
/// The secret behind the login form's CSRF token.
pub const LOGIN: Cookie = Cookie {
    name: "kinesic_login",
    lifetime: None,
};
/// Marks a browser that has logged in before.
pub const BROWSER: Cookie = Cookie {
    name: "kinesic_browser",
    lifetime: Some(Duration::days(365)),
};

pub struct Cookie {
    name: &'static str,
    /// Without one, the cookie ends when the browser closes.
    lifetime: Option<Duration>,
}

impl Cookie {
    /// Passes over what it cannot read, since other programs on the host set cookies too.
    pub fn read(&self, request: &HttpRequest) -> Option<String> {
        let lines = request.headers().get_all(header::COOKIE);
        let pairs = lines.flat_map(|line| line.as_bytes().split(|byte| *byte == b';'));
        let mut cookies =
            pairs.filter_map(|it| cookie::Cookie::parse(str::from_utf8(it).ok()?).ok());
        let found = cookies.find(|it| it.name() == self.name && !it.value().is_empty())?;
        Some(found.value().into())
    }

    pub fn set(
        &self,
        request: &HttpRequest,
        response: &mut HttpResponse,
        value: &str,
    ) -> Result<(), Problem> {
        let mut cookie = self.holding(request, value);
        cookie.set_max_age(self.lifetime);
        response.add_cookie(&cookie).map_err(Problem::internal)
    }

    pub fn clear(&self, request: &HttpRequest, response: &mut HttpResponse) -> Result<(), Problem> {
        (response.add_removal_cookie(&self.holding(request, ""))).map_err(Problem::internal)
    }

    /// Lax, so that a link in an alert's mail arrives logged in.
    fn holding<'a>(&self, request: &HttpRequest, value: &'a str) -> cookie::Cookie<'a> {
        cookie::Cookie::build(self.name, value)
            .http_only(true)
            .same_site(SameSite::Lax)
            .secure(!is_plain_loopback(request))
            .finish()
    }
}

/// The scheme, host and port as the browser sees them. `Origin` says so even where a proxy
/// rewrites the rest. A caller who lies here misleads only itself.
pub fn origin(request: &HttpRequest) -> Option<Url> {
    let sent = request.headers().get(header::ORIGIN);
    let sent = sent.and_then(|it| Url::parse(it.to_str().ok()?).ok());
    let seen = request.connection_info();
    sent.or_else(|| Url::parse(&format!("{}://{}", seen.scheme(), seen.host())).ok())
}

/// There, Safari and most programs would not send a `Secure` cookie back.
fn is_plain_loopback(request: &HttpRequest) -> bool {
    let is_loopback = |host: Host<&str>| match host {
        Host::Domain(name) => name == "localhost" || name.ends_with(".localhost"),
        Host::Ipv4(address) => address.is_loopback(),
        Host::Ipv6(address) => address.is_loopback(),
    };
    origin(request).is_some_and(|it| it.scheme() == "http" && it.host().is_some_and(is_loopback))
}
