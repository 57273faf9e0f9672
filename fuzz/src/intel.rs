//! IP data, the list of its sources, and the addresses that a backend passes on.

use std::hint::black_box;
use std::net::{IpAddr, Ipv4Addr, Ipv6Addr};

use kinesic_intel::{EmailFacts, Kind, Sources, is_public, look_up_in_file, parse_ip, subnet};

use crate::{Target, as_file};

const ADDRESSES: [IpAddr; 4] = [
    IpAddr::V4(Ipv4Addr::new(203, 0, 113, 7)),
    IpAddr::V4(Ipv4Addr::BROADCAST),
    IpAddr::V6(Ipv6Addr::new(0x2001, 0xdb8, 0, 0, 0, 0, 0, 1)),
    IpAddr::V6(Ipv6Addr::UNSPECIFIED),
];

/// Lists, JSON feeds, tables and MMDB databases, which are told apart by their bytes.
pub const LIST: Target = Target {
    name: "list",
    run: |input| {
        let read = |kind| look_up_in_file(kind, input.into(), &ADDRESSES).ok();
        read(Kind::Hosting).or(read(Kind::Geo)).map(drop)
    },
    generated: Vec::new,
};

/// It is only read: nothing that it names is fetched or opened.
pub const SOURCES: Target = Target {
    name: "sources",
    run: |input| Sources::read(as_file(input)?.path(), None).ok().map(drop),
    generated: Vec::new,
};

/// An IP address or an email address.
pub const ADDRESS: Target = Target {
    name: "address",
    run: |input| {
        let text = str::from_utf8(input).ok()?;
        ip(text).or(email(text))
    },
    generated: || {
        let seeds = [
            "203.0.113.7:443",
            "[2001:db8::1]:80",
            "::ffff:203.0.113.7",
            "Ada.L+news7@GoogleMail.com",
            "ada-x42@bücher.co.uk",
        ];
        seeds.map(Vec::from).into()
    },
};

fn ip(text: &str) -> Option<()> {
    let address = parse_ip(text).ok()?;
    black_box(is_public(address));
    assert!(subnet(address).contains(&address.to_canonical()));
    assert_eq!(parse_ip(&address.to_string()).ok(), Some(address));
    Some(())
}

fn email(text: &str) -> Option<()> {
    let facts = EmailFacts::offline(text);
    black_box((facts.stem(), facts.number(), facts.registrable_domain()));
    assert_eq!(facts.valid, facts.canonical.is_some());
    assert_eq!(facts.valid, EmailFacts::spelling(text).is_some());
    facts.valid.then_some(())
}
