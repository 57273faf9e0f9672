//! The kinds of value that settings take. Each error says what was expected.

use std::fmt::Display;
use std::net::{IpAddr, SocketAddr, ToSocketAddrs};
use std::ops::RangeInclusive;
use std::str::FromStr;

use ipnet::IpNet;
use tracing::level_filters::LevelFilter;

pub fn socket_address(text: &str) -> Result<SocketAddr, String> {
    let addresses = text.to_socket_addrs().into_iter().flatten();
    (addresses.min_by_key(SocketAddr::is_ipv6))
        .ok_or_else(|| format!("{text:?} is not an address and port, such as 127.0.0.1:8080"))
}

pub fn network(text: &str) -> Result<IpNet, String> {
    (text.parse::<IpNet>())
        .or_else(|_| text.parse::<IpAddr>().map(|ip| ip.to_canonical().into()))
        .map_err(|_| format!("{text:?} is not an IP address or a network, such as 10.0.0.0/8"))
}

pub fn number<N>(range: RangeInclusive<N>) -> impl Fn(&str) -> Result<N, String>
where
    N: FromStr + PartialOrd + Display,
{
    move |text| {
        let (least, most) = (range.start(), range.end());
        (text.parse().ok().filter(|number| range.contains(number)))
            .ok_or_else(|| format!("{text:?} is not a whole number from {least} to {most}"))
    }
}

pub fn switch(text: &str) -> Result<bool, String> {
    match text.to_ascii_lowercase().as_str() {
        "true" | "yes" | "on" | "1" => Ok(true),
        "false" | "no" | "off" | "0" => Ok(false),
        _ => Err(format!("{text:?} is neither true nor false")),
    }
}

pub fn log_level(text: &str) -> Result<LevelFilter, String> {
    (text.parse()).map_err(|_| format!("{text:?} is not one of off, error, warn, info and debug"))
}

/// The error leaves the text out.
pub fn token(text: &str) -> Result<super::Secret, String> {
    (!text.is_empty() && text.bytes().all(|byte| byte.is_ascii_graphic()))
        .then(|| text.into())
        .ok_or_else(|| "must be visible ASCII characters, without spaces".into())
}
