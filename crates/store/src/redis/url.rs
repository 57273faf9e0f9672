//! Where Redis is.

use std::fmt;
use std::str::FromStr;

use redis::Client;

/// Shown without its user and password.
#[derive(Clone)]
pub struct RedisUrl(pub(super) Client);

impl FromStr for RedisUrl {
    /// Never repeats the URL, which may hold a password.
    type Err = &'static str;

    fn from_str(url: &str) -> Result<Self, Self::Err> {
        Client::open(url).map(Self).map_err(|_| {
            "expected redis://USER:PASSWORD@HOST:PORT/NUMBER, or rediss://… for TLS, \
             with any of : / ? # @ in the password percent-encoded"
        })
    }
}

impl fmt::Debug for RedisUrl {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.0.get_connection_info().addr())
    }
}
