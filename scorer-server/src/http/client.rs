//! Which address a request comes from.

use std::net::IpAddr;

use actix_web::HttpRequest;
use actix_web::http::header;
use ipnet::IpNet;
use kinesic_intel::parse_ip;

/// Each proxy appends the address that it saw, so only the right end of the list can be believed:
/// the client is the first address, from the right, that is not a trusted proxy.
pub fn address(request: &HttpRequest, trusted_proxies: &[IpNet]) -> Option<IpAddr> {
    let mut client = request.peer_addr()?.ip().to_canonical();
    let lines = request.headers().get_all(header::X_FORWARDED_FOR);
    let hops = (lines.rev()).flat_map(|line| line.as_bytes().rsplit(|&byte| byte == b','));
    for hop in hops {
        if !trusted_proxies.iter().any(|proxy| proxy.contains(&client)) {
            break;
        }
        match parse_ip(&String::from_utf8_lossy(hop)) {
            Ok(address) => client = address,
            Err(_) => break,
        }
    }
    Some(client)
}

#[cfg(test)]
mod tests {
    use actix_web::test::TestRequest;

    use super::*;

    fn client(peer: &str, lines: &[&str]) -> String {
        let mut request = TestRequest::default().peer_addr(peer.parse().unwrap());
        for line in lines {
            request = request.append_header((header::X_FORWARDED_FOR, line.as_bytes()));
        }
        let trusted = ["10.0.0.0/8".parse().unwrap()];
        let address = address(&request.to_http_request(), &trusted);
        address.unwrap().to_string()
    }

    #[test]
    fn the_header_of_an_untrusted_peer_is_ignored() {
        assert_eq!(client("192.0.2.1:9", &["198.51.100.7"]), "192.0.2.1");
    }

    #[test]
    fn hops_are_read_from_the_right_through_trusted_proxies() {
        for lines in [
            &["192.0.2.9, 198.51.100.7:4711, 10.0.0.2"][..],
            &["192.0.2.9", "198.51.100.7", "10.0.0.2"],
            &["não é um IP, [::ffff:198.51.100.7]:80"],
        ] {
            assert_eq!(client("[::ffff:10.0.0.1]:9", lines), "198.51.100.7");
        }
    }

    #[test]
    fn nothing_behind_an_unreadable_hop_is_believed() {
        assert_eq!(client("10.0.0.1:9", &["192.0.2.9, unknown"]), "10.0.0.1");
    }
}
