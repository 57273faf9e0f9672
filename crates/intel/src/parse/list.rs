//! Lists with one address, range or AS number on each line, in whichever column.

use std::net::IpAddr;

use ipnet::IpNet;

use super::lines::{Unread, read_each, resembles_address};
use super::{BadFile, Contents, Parsed, Summary};
use crate::parse_ip;
use crate::ranges::{Range, RangeMap};

/// The lines of Tor's `exit-addresses` that stand between its `ExitAddress` lines.
const TOR_FILLER: [&str; 5] = ["ExitNode", "Published", "LastStatus", "Downloaded", "@type"];

pub struct List {
    ranges: RangeMap<()>,
    /// Sorted.
    asns: Vec<u32>,
}

impl List {
    pub fn contains(&self, address: IpAddr, asn: Option<u32>) -> bool {
        self.ranges.get(address).is_some()
            || asn.is_some_and(|asn| self.asns.binary_search(&asn).is_ok())
    }
}

#[derive(Clone, Copy)]
pub enum Entry {
    Range(Range),
    Asn(u32),
}

pub fn parse(text: &str) -> Result<Parsed, BadFile> {
    // Beside addresses, a bare number is a row number or the stump of a cut line.
    match parse_with(text, entry_of_line) {
        Err(BadFile::NoEntries) => parse_with(text, bare_asn),
        parsed => parsed,
    }
}

fn parse_with(text: &str, entry: fn(&str) -> Result<Entry, Unread>) -> Result<Parsed, BadFile> {
    let mut entries = Vec::new();
    let summary = read_each(text, |line| {
        let (line, _comment) = line.split_once('#').unwrap_or((line, ""));
        entry(line).map(|entry| entries.push(entry))
    })?;
    Ok(collect(entries, summary))
}

pub fn collect(entries: Vec<Entry>, summary: Summary) -> Parsed {
    let (mut ranges, mut asns) = (Vec::new(), Vec::new());
    for entry in entries {
        match entry {
            Entry::Range(range) => ranges.push((range, ())),
            Entry::Asn(asn) => asns.push(asn),
        }
    }
    asns.sort_unstable();
    let ranges = RangeMap::new(ranges);
    Parsed {
        contents: Contents::List(List { ranges, asns }),
        summary,
    }
}

/// An address in any column goes before an AS number, which then only describes it.
fn entry_of_line(line: &str) -> Result<Entry, Unread> {
    let separator = |c: char| c.is_whitespace() || ",;|\"'=".contains(c);
    let cells: Vec<_> = line
        .split(separator)
        .filter(|cell| !cell.is_empty())
        .collect();
    if cells.first().is_some_and(|cell| TOR_FILLER.contains(cell)) {
        return Err(Unread::Filler);
    }
    let mut rest = cells.as_slice();
    while let [cell, after @ ..] = rest {
        if let Some(range) = range(cell) {
            return widen(range, cell, after).map(Entry::Range);
        }
        if resembles_address(cell) {
            return Err(Unread::Wrong("has a malformed address or range"));
        }
        rest = after;
    }
    let asn = cells.iter().find_map(|cell| prefixed_asn(cell));
    asn.map(Entry::Asn).ok_or(Unread::Words)
}

/// Reads `first - last`, and `first,last` where the two bound a block and so are not two hosts.
fn widen(found: Range, cell: &str, after: &[&str]) -> Result<Range, Unread> {
    match after {
        ["-" | "–", last, ..] if resembles_address(last) => {
            between(cell, last).ok_or(Unread::Wrong("has a malformed range"))
        }
        [next, ..] if resembles_address(next) => between(cell, next)
            .filter(|range| range.first % 4 == 0 && range.last % 4 == 3)
            .ok_or(Unread::Wrong(
                "has two addresses; write one a line, or first-last",
            )),
        _ => Ok(found),
    }
}

/// An address, a CIDR block, `first-last`, or a proxy as `scheme://user@address:port`.
pub fn range(cell: &str) -> Option<Range> {
    if let Some((_, proxy)) = cell.split_once("://") {
        let host = proxy.rsplit('@').next()?.trim_end_matches('/');
        return between(host, host);
    }
    if let Some((first, last)) = cell.split_once(['-', '–']) {
        return between(first, last);
    }
    if !cell.contains('/') {
        return between(cell, cell);
    }
    let net: IpNet = cell.parse().ok()?;
    // `1.2.3.0/2` is a cut `/24`, and would take in a quarter of the internet.
    let narrow = net.prefix_len() >= if net.addr().is_ipv4() { 8 } else { 16 };
    (narrow || (net == net.trunc() && net.prefix_len() >= 3)).then(|| net.into())
}

fn between(first: &str, last: &str) -> Option<Range> {
    Range::between(parse_ip(first).ok()?, parse_ip(last).ok()?)
}

pub fn prefixed_asn(cell: &str) -> Option<u32> {
    let (prefix, number) = cell.split_at_checked(2)?;
    number
        .parse()
        .ok()
        .filter(|_| prefix.eq_ignore_ascii_case("AS"))
}

/// A space does not end the cell, or `404 Not Found` would be a list.
fn bare_asn(line: &str) -> Result<Entry, Unread> {
    let mut cells = line
        .split([',', ';', '\t', '|'])
        .map(|cell| cell.trim().trim_matches('"'));
    let number = cells
        .find(|cell| !cell.is_empty())
        .and_then(|cell| cell.parse().ok());
    number.map(Entry::Asn).ok_or(Unread::Words)
}
