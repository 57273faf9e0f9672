//! Tables that give each range a country or an AS number and name.

use std::collections::HashMap;
use std::net::{IpAddr, Ipv4Addr, Ipv6Addr};

use csv::StringRecord;

use super::lines::{Unread, read_each, resembles_address};
use super::{BadFile, Contents, Geo, Parsed, is_country, list};
use crate::parse_ip;
use crate::ranges::{Range, RangeMap};

pub struct Table {
    /// Positions in `values`: a few thousand networks own half a million ranges.
    ranges: RangeMap<u32>,
    values: Vec<Value>,
}

#[derive(Default, PartialEq, Eq, Hash)]
struct Value {
    country: Option<Box<str>>,
    asn: Option<u32>,
    as_name: Option<Box<str>>,
}

impl Table {
    pub fn get(&self, address: IpAddr) -> Option<Geo<'_>> {
        let value = self.values.get(self.ranges.get(address)? as usize)?;
        Some(Geo {
            country: value.country.as_deref(),
            asn: value.asn,
            as_name: value.as_name.as_deref(),
            location: None,
        })
    }
}

pub fn parse(text: &str) -> Result<Parsed, BadFile> {
    let mut splitter = Splitter::new(delimiter(text));
    let mut positions = HashMap::new();
    let mut ranges = Vec::new();
    let summary = read_each(text, |line| {
        let (range, value) = row(&splitter.cells(line))?;
        let next = positions.len() as u32;
        ranges.push((range, *positions.entry(value).or_insert(next)));
        Ok(())
    })?;
    let mut values: Vec<_> = positions.into_iter().collect();
    values.sort_unstable_by_key(|&(_, position)| position);
    let contents = Contents::Table(Table {
        ranges: RangeMap::new(ranges),
        values: values.into_iter().map(|(value, _)| value).collect(),
    });
    Ok(Parsed { contents, summary })
}

/// The first separator after an address, since names hold all of them.
fn delimiter(text: &str) -> u8 {
    const SEPARATORS: [char; 4] = [',', ';', '\t', '|'];
    let after_address = |line: &str| {
        let line = line.trim_start_matches(SEPARATORS);
        let (cell, rest) = line.split_at(line.find(SEPARATORS)?);
        let cell = cell.trim().trim_matches('"');
        let is_address = address(cell).is_some() || list::range(cell).is_some();
        rest.bytes().next().filter(|_| is_address)
    };
    text.lines().find_map(after_address).unwrap_or(b',')
}

fn row(cells: &[&str]) -> Result<(Range, Value), Unread> {
    let malformed = || match cells.iter().any(|cell| resembles_address(cell)) {
        true => Unread::Wrong("has a malformed range"),
        false => Unread::Words,
    };
    let (range, rest) = match cells {
        ["", rest @ ..] => return row(rest),
        [block, rest @ ..] if block.contains('/') => (list::range(block), rest),
        [first, last, rest @ ..] => {
            let ends = address(first).zip(address(last));
            (
                ends.and_then(|(first, last)| Range::between(first, last)),
                rest,
            )
        }
        _ => (None, cells),
    };
    let range = range.ok_or_else(malformed)?;
    let value = value(rest).ok_or(Unread::Wrong("has no country code or AS number"))?;
    Ok((range, value))
}

/// `country`, `asn,name` or, as IPtoASN writes it, `asn,country,name`.
fn value(cells: &[&str]) -> Option<Value> {
    let country = |code: &str| is_country(code).then(|| code.to_ascii_uppercase().into());
    let (first, rest) = cells.split_first()?;
    let Some(asn) = first.parse().ok().or_else(|| list::prefixed_asn(first)) else {
        return (first.len() == 2).then(|| Value {
            country: country(first),
            ..Value::default()
        });
    };
    let (code, name) = match rest {
        [code, name, ..] if code.len() == 2 && !name.is_empty() => (*code, *name),
        _ => ("", rest.first().copied().unwrap_or_default()),
    };
    // AS 0 marks space that no one routes.
    Some(Value {
        country: country(code),
        asn: (asn != 0).then_some(asn),
        as_name: (asn != 0 && !name.is_empty()).then(|| name.into()),
    })
}

/// As text or as one decimal number.
fn address(cell: &str) -> Option<IpAddr> {
    match cell.parse::<u128>() {
        Ok(number) => Some(match u32::try_from(number) {
            Ok(small) => Ipv4Addr::from(small).into(),
            Err(_) => Ipv6Addr::from(number).to_canonical(),
        }),
        Err(_) => parse_ip(cell).ok(),
    }
}

/// Splits one line at a time, so that a stray quote cannot swallow the rows after it.
struct Splitter {
    reader: csv::Reader<std::io::Cursor<Vec<u8>>>,
    record: StringRecord,
}

impl Splitter {
    fn new(delimiter: u8) -> Self {
        let mut builder = csv::ReaderBuilder::new();
        builder
            .delimiter(delimiter)
            .has_headers(false)
            .flexible(true);
        Self {
            reader: builder.from_reader(Default::default()),
            record: StringRecord::new(),
        }
    }

    fn cells(&mut self, line: &str) -> Vec<&str> {
        line.as_bytes().clone_into(self.reader.get_mut().get_mut());
        let rewound = self
            .reader
            .seek_raw(std::io::SeekFrom::Start(0), csv::Position::new());
        match rewound.and_then(|()| self.reader.read_record(&mut self.record)) {
            Ok(true) => self
                .record
                .iter()
                .map(|cell| cell.trim().trim_matches('"'))
                .collect(),
            _ => Vec::new(),
        }
    }
}
