//! What is known about an IP address.

mod parse;

use std::net::IpAddr;

use ipnet::IpNet;
use serde::{Deserialize, Serialize};

pub use parse::{NotAnIp, is_public, parse_ip, subnet};

/// A flag is `None` when no list of its kind is installed, and `false` when none holds the address.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
pub struct IpFacts {
    #[cfg_attr(feature = "openapi", schema(value_type = String))]
    pub address: IpAddr,
    /// ISO 3166-1 alpha-2, in capitals.
    pub country: Option<String>,
    pub asn: Option<u32>,
    pub as_name: Option<String>,
    pub hosting: Option<bool>,
    pub vpn: Option<bool>,
    pub proxy: Option<bool>,
    pub tor: Option<bool>,
    /// A privacy relay such as iCloud Private Relay. It is never hosting, a VPN or a proxy.
    pub relay: Option<bool>,
    pub abuse: Option<bool>,
    pub location: Option<Location>,
}

/// Where a city database puts an address.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
pub struct Location {
    pub latitude: f64,
    pub longitude: f64,
    pub accuracy_km: Option<u16>,
    pub city: Option<String>,
    /// An IANA name such as `Europe/Paris`.
    pub time_zone: Option<String>,
}

impl IpFacts {
    pub fn unknown(address: IpAddr) -> Self {
        Self {
            address: address.to_canonical(),
            country: None,
            asn: None,
            as_name: None,
            hosting: None,
            vpn: None,
            proxy: None,
            tor: None,
            relay: None,
            abuse: None,
            location: None,
        }
    }

    /// The /24 or /64 around the address.
    pub fn subnet(&self) -> IpNet {
        subnet(self.address)
    }
}
