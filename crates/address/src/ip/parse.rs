//! IP addresses as servers, proxies and logs write them.

use std::net::{IpAddr, Ipv6Addr, SocketAddrV4};

use ipnet::IpNet;

#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
pub enum NotAnIp {
    #[error("is not an IPv4 or IPv6 address")]
    Malformed,
    /// Which hop of a forwarding chain to trust is known only to the caller.
    #[error("holds several addresses; send only the visitor's")]
    Several,
}

/// Accepts spaces and quotes around it, brackets, a port, a zone and the IPv4-mapped form.
pub fn parse_ip(text: &str) -> Result<IpAddr, NotAnIp> {
    match text.split_once(',') {
        None => parse_one(text).ok_or(NotAnIp::Malformed),
        Some((first, _)) if parse_one(first).is_some() => Err(NotAnIp::Several),
        Some(_) => Err(NotAnIp::Malformed),
    }
}

fn parse_one(text: &str) -> Option<IpAddr> {
    let text = text.trim_matches(|c: char| c.is_whitespace() || matches!(c, '"' | '\u{feff}'));
    let host = match text.strip_prefix('[') {
        Some(rest) => {
            let (host, port) = rest.split_once(']')?;
            if !port.is_empty() {
                port.strip_prefix(':')?.parse::<u16>().ok()?;
            }
            host
        }
        None => text,
    };
    let address = match host.split_once('%') {
        Some((address, _zone)) => address.parse::<Ipv6Addr>().ok()?.into(),
        None => host.parse().ok().or_else(|| ipv4_before_port(host))?,
    };
    Some(IpAddr::to_canonical(&address))
}

/// `1.2.3.4:80`, and `::ffff:1.2.3.4:80` as dual-stack servers log it.
fn ipv4_before_port(text: &str) -> Option<IpAddr> {
    let text = match text.split_at_checked(7) {
        Some((prefix, rest)) if prefix.eq_ignore_ascii_case("::ffff:") => rest,
        _ => text,
    };
    Some((*text.parse::<SocketAddrV4>().ok()?.ip()).into())
}

/// The /24 or /64 around an address: what one party can rotate through at little cost.
pub fn subnet(address: IpAddr) -> IpNet {
    let address = address.to_canonical();
    let prefix = if address.is_ipv4() { 24 } else { 64 };
    IpNet::new(address, prefix).map_or(address.into(), |net| net.trunc())
}

/// False for loopback, private, link-local and carrier-NAT addresses, which name no visitor.
pub fn is_public(address: IpAddr) -> bool {
    match address.to_canonical() {
        IpAddr::V4(v4) => {
            let reserved = matches!(v4.octets(), [0 | 224.., ..] | [100, 64..=127, ..]);
            !(reserved || v4.is_private() || v4.is_loopback() || v4.is_link_local())
        }
        IpAddr::V6(v6) => matches!(v6.segments(), [0x2000..=0x3fff, ..]),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn addresses_as_they_arrive_equal_clean_ones() {
        let v4 = [
            " 8.8.4.4\r\n",
            "8.8.4.4:51234",
            "\"8.8.4.4\"",
            "[8.8.4.4]",
            "::FFFF:8.8.4.4",
            "::ffff:808:404",
            "::ffff:8.8.4.4:443",
            "[::ffff:8.8.4.4]:443",
        ];
        for text in v4 {
            assert_eq!(parse_ip(text), Ok([8, 8, 4, 4].into()), "{text}");
        }
        let v6 = [
            "2001:DB8:0::1",
            "[2001:db8::1]",
            "[2001:db8::1]:80",
            "2001:db8::1%eth0",
        ];
        for text in v6 {
            assert_eq!(parse_ip(text).unwrap().to_string(), "2001:db8::1");
        }
    }

    #[test]
    fn what_is_not_one_address_is_refused() {
        let texts = [
            "",
            "8.8.4",
            "8.8.4.256",
            "010.1.1.1",
            "8.8.4.4:99999",
            "[::1]x",
            "é:é:é:é",
        ];
        for text in texts {
            assert_eq!(parse_ip(text), Err(NotAnIp::Malformed), "{text}");
        }
        assert_eq!(parse_ip("8.8.4.4, 10.0.0.1"), Err(NotAnIp::Several));
    }

    #[test]
    fn a_subnet_is_a_24_or_a_64() {
        let of = |text: &str| subnet(text.parse().unwrap()).to_string();
        assert_eq!(of("::ffff:8.8.4.4"), "8.8.4.0/24");
        assert_eq!(of("2001:db8:1:2:3::4"), "2001:db8:1:2::/64");
    }
}
