//! List entries as people write them, each turned into one spelling.

use std::net::IpAddr;

use celes::Country;
use ipnet::{IpNet, Ipv4Subnets, Ipv6Subnets};
use kinesic_address::{EmailFacts, parse_ip};

/// The bits that IPv6 puts before a mapped IPv4 address.
const MAPPED_PREFIX: u8 = 96;

/// An address, `10.0.0.0/8`, `10.0.0.0/255.0.0.0`, `10.0.*.*` or `10.0.0.1 - 10.0.0.9`.
pub fn networks(text: &str) -> Result<Vec<IpNet>, &'static str> {
    let networks = match text.split_once(['-', '–']) {
        Some((first, last)) => range(first, last),
        None => network(text).map(|network| vec![network]),
    };
    networks.ok_or("is not an IP address, a CIDR block or a range")
}

pub fn email(text: &str) -> Result<String, &'static str> {
    if text.starts_with("*@") || text.starts_with('@') {
        return Err("is a whole domain, and belongs in `domains`");
    }
    (EmailFacts::offline(text).canonical).ok_or("is not an email address")
}

/// `example.com`, `@example.com`, `*.example.com`, a link, or an ending such as `.xyz`.
pub fn domain(text: &str) -> Result<String, &'static str> {
    let of_mail = |domain: &str| {
        Some(
            EmailFacts::offline(&format!("a@{domain}"))
                .domain()?
                .to_owned(),
        )
    };
    let written = match text.split_once("://") {
        Some((_, link)) => link.trim_start_matches("www."),
        None => text,
    };
    let written = written.split('/').next().unwrap_or(written);
    let name = written.trim_start_matches(['*', '@', '.']);
    let ending = || {
        let whole = of_mail(&format!("a.{name}")).filter(|_| name != written)?;
        whole.strip_prefix("a.").map(String::from)
    };
    let domain = of_mail(name).or_else(ending);
    domain.ok_or("is not a domain such as example.com, or an ending such as .xyz")
}

/// `64500`, `AS64500`, or `AS64500 Its Name`.
pub fn asn(text: &str) -> Result<u32, &'static str> {
    let text = text.to_ascii_lowercase();
    let rest = text.strip_prefix("asn").or_else(|| text.strip_prefix("as"));
    let (number, name) = (rest.unwrap_or(&text).trim_start().split_once(' '))
        .unwrap_or((rest.unwrap_or(&text).trim_start(), ""));
    // "AS1 AS2" is two entries, and taking the first would lose the second in silence.
    let number = number.parse().ok().filter(|_| !name.split(' ').any(is_asn));
    number.ok_or("is not one AS number such as 64500 or AS64500")
}

/// A two- or three-letter code, or an English name.
pub fn country(text: &str) -> Result<&'static str, &'static str> {
    let letters: String = text.chars().filter(|c| c.is_alphanumeric()).collect();
    let letters = letters.to_lowercase();
    let name = if letters == "uk" { "gb" } else { &letters };
    let country =
        (name.parse().or_else(|_| format!("the{name}").parse())).map(|it: Country| it.alpha2);
    country.map_err(|_| "is not a country; use its two-letter ISO code")
}

fn is_asn(word: &str) -> bool {
    word.trim_start_matches("as").parse::<u32>().is_ok()
}

fn network(text: &str) -> Option<IpNet> {
    if let Some((address, prefix)) = text.split_once('/') {
        let parsed = parse_ip(address).ok()?;
        let prefix = match prefix.trim().parse::<IpAddr>() {
            Ok(mask) => ipnet::ip_mask_to_prefix(mask).ok()?,
            Err(_) => prefix.trim().parse().ok()?,
        };
        let mapped = parsed.is_ipv4() && address.contains("::");
        let prefix = prefix.checked_sub(if mapped { MAPPED_PREFIX } else { 0 })?;
        return IpNet::new(parsed, prefix).ok();
    }
    let fixed = text.trim_end_matches(".*");
    if fixed == text {
        return parse_ip(text).ok().map(IpNet::from);
    }
    let octets = fixed.split('.').count();
    let zeros = ".0".repeat(4usize.checked_sub(octets)?);
    format!("{fixed}{zeros}/{}", 8 * octets).parse().ok()
}

fn range(first: &str, last: &str) -> Option<Vec<IpNet>> {
    match (parse_ip(first).ok()?, parse_ip(last).ok()?) {
        (first, last) if first > last => None,
        (IpAddr::V4(a), IpAddr::V4(b)) => Some(Ipv4Subnets::new(a, b, 0).map(Into::into).collect()),
        (IpAddr::V6(a), IpAddr::V6(b)) => Some(Ipv6Subnets::new(a, b, 0).map(Into::into).collect()),
        _ => None,
    }
}
