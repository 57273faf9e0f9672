//! Keeps webhooks away from the scorer's own network.
//!
//! A name is judged by the addresses that the connection is then made to, so a second answer from
//! DNS cannot differ from the one that was checked.

use std::net::{IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr};
use std::sync::Arc;

use ipnet::IpNet;
use reqwest::dns::{Addrs, Name, Resolve, Resolving};
use url::{Host, Url};

/// Holds the networks that the operator allows.
#[derive(Debug, Clone)]
pub struct Guard(Arc<[IpNet]>);

#[derive(Debug, PartialEq, Eq)]
pub struct NotPublic;

impl Guard {
    pub fn new(allowed: &[IpNet]) -> Self {
        Self(allowed.into())
    }

    /// Judges a host that is an address, which no resolver is asked about.
    pub fn check(&self, url: &Url) -> Result<(), NotPublic> {
        let address: IpAddr = match url.host() {
            Some(Host::Ipv4(v4)) => v4.into(),
            Some(Host::Ipv6(v6)) => v6.into(),
            _ => return Ok(()),
        };
        self.admits(address).then_some(()).ok_or(NotPublic)
    }

    fn admits(&self, address: IpAddr) -> bool {
        let address = address.to_canonical();
        is_global(address) || self.0.iter().any(|network| network.contains(&address))
    }

    fn sift(&self, found: impl Iterator<Item = SocketAddr>) -> Result<Vec<SocketAddr>, NotPublic> {
        let admitted = Vec::from_iter(found.filter(|found| self.admits(found.ip())));
        (!admitted.is_empty()).then_some(admitted).ok_or(NotPublic)
    }
}

impl Resolve for Guard {
    fn resolve(&self, name: Name) -> Resolving {
        let guard = self.clone();
        Box::pin(async move {
            let found = tokio::net::lookup_host((name.as_str(), 0)).await?;
            Ok(Box::new(guard.sift(found)?.into_iter()) as Addrs)
        })
    }
}

/// Stricter than [`kinesic_intel::is_public`]: special ranges are often put to private use, and
/// tunnels lead to any IPv4 address.
fn is_global(address: IpAddr) -> bool {
    let is_special = match address {
        IpAddr::V4(v4) => {
            v4.is_documentation()
                || matches!(
                    v4.octets(),
                    [192, 0, 0, _] | [192, 88, 99, _] | [198, 18..=19, ..] | AZURE_HOST
                )
        }
        IpAddr::V6(v6) => match v6.segments() {
            [0x64, 0xff9b, 0, 0, 0, 0, ..] => return is_global(translated(v6).into()),
            [0x2001, 0..=0x1ff | 0xdb8, ..] | [0x2002, ..] | [0x3fff, 0..=0xfff, ..] => true,
            _ => false,
        },
    };
    !is_special && kinesic_intel::is_public(address)
}

/// Public by its number, but each Azure machine reaches its own host there.
const AZURE_HOST: [u8; 4] = [168, 63, 129, 16];

/// Where NAT64 sends it.
fn translated(address: Ipv6Addr) -> Ipv4Addr {
    let [.., a, b, c, d] = address.octets();
    Ipv4Addr::new(a, b, c, d)
}

impl std::fmt::Display for NotPublic {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("the address is not public; allow its network with --webhook-allow")
    }
}

impl std::error::Error for NotPublic {}

#[cfg(test)]
mod tests {
    use super::*;

    fn guard(allowed: &[&str]) -> Guard {
        Guard::new(&Vec::from_iter(
            allowed.iter().map(|it| it.parse().unwrap()),
        ))
    }

    fn passes(guard: &Guard, host: &str) -> bool {
        let url = Url::parse(&format!("http://{host}/")).unwrap();
        guard.check(&url).is_ok()
    }

    #[test]
    fn every_class_of_address_that_is_not_public_is_refused() {
        let hosts = "0.0.0.0 0.1.2.3 10.1.2.3 100.64.0.1 100.127.255.255 127.0.0.1 127.9.9.9 \
            168.63.129.16 169.254.1.1 172.16.0.1 172.31.255.255 192.0.0.8 192.0.2.1 192.88.99.1 \
            192.168.1.1 198.18.0.1 198.19.255.255 198.51.100.1 203.0.113.1 224.0.0.1 240.0.0.1 \
            255.255.255.255 [::] [::1] [fc00::1] [fd12::1] [fe80::1] [fec0::1] [ff02::1] \
            [100::1] [2001:db8::1] [3fff::1]";
        for host in hosts.split_whitespace() {
            assert!(!passes(&guard(&[]), host), "{host}");
        }
    }

    #[test]
    fn another_spelling_or_a_tunnel_does_not_hide_one() {
        let hosts = "2130706433 0x7f.1 0177.0.0.1 127.1 127.0.0.1. １２７.0.0.1 a.example@10.0.0.1 \
            [::ffff:127.0.0.1] [::ffff:a00:1] [::10.0.0.1] [64:ff9b::10.0.0.1] [64:ff9b:1::1] \
            [2002:a00:1::1] [2001:0:a00:1::1]";
        for host in hosts.split_whitespace() {
            assert!(!passes(&guard(&[]), host), "{host}");
        }
    }

    #[test]
    fn public_addresses_pass_even_next_to_a_private_range() {
        let hosts = "9.255.255.255 11.0.0.0 100.63.255.255 100.128.0.0 172.32.0.0 198.20.0.0 \
            [2001:200::1] [2a00::1] [::ffff:11.0.0.1] [64:ff9b::11.0.0.1]";
        for host in hosts.split_whitespace() {
            assert!(passes(&guard(&[]), host), "{host}");
        }
    }

    #[test]
    fn allowing_one_network_opens_no_other() {
        let guard = guard(&["10.1.0.0/16"]);
        assert!(passes(&guard, "10.1.2.3") && passes(&guard, "[::ffff:10.1.2.3]"));
        assert!(!passes(&guard, "10.2.0.1") && !passes(&guard, "127.0.0.1"));
    }

    #[test]
    fn of_a_names_addresses_only_those_admitted_are_tried() {
        let [private, public] = ["10.0.0.1:0", "11.0.0.1:0"].map(|it| it.parse().unwrap());
        let guard = guard(&[]);
        assert_eq!(guard.sift([private, public].into_iter()), Ok(vec![public]));
        assert_eq!(guard.sift([private].into_iter()), Err(NotPublic));
    }
}
