//! MMDB databases, in the nested layout of GeoLite2 and DB-IP and the flat one of ip-location-db.

use std::net::IpAddr;

use maxminddb::{LookupResult, PathElement::Key, Reader};
use serde::Deserialize;

use super::{BadFile, Contents, Geo, Parsed, Summary, is_country};
use crate::Location;

const METADATA_MARKER: &[u8] = b"\xab\xcd\xefMaxMind.com";
const MAX_METADATA_BYTES: usize = 128 << 10;
const SAMPLED_NETWORKS: usize = 1000;

type Record<'a> = LookupResult<'a, Vec<u8>>;

pub struct Database(Reader<Vec<u8>>);

impl Database {
    pub fn get(&self, address: IpAddr) -> Option<Geo<'_>> {
        let record = self.0.lookup(address).ok()?;
        record.has_data().then(|| geo(&record))
    }
}

/// The metadata comes last, so a cut database has none.
pub fn is_database(bytes: &[u8]) -> bool {
    let mut from_the_end = bytes
        .windows(METADATA_MARKER.len())
        .rev()
        .take(MAX_METADATA_BYTES);
    from_the_end.any(|window| window == METADATA_MARKER)
}

pub fn parse(bytes: Vec<u8>) -> Result<Parsed, BadFile> {
    let damaged = |error: maxminddb::MaxMindDbError| BadFile::Damaged(error.to_string());
    let reader = Reader::from_source(bytes).map_err(damaged)?;
    let mut understood = false;
    for record in reader
        .networks(Default::default())
        .map_err(damaged)?
        .take(SAMPLED_NETWORKS)
    {
        understood |= geo(&record.map_err(damaged)?) != Geo::default();
    }
    if !understood {
        return Err(BadFile::UnknownLayout);
    }
    let summary = Summary {
        entries: reader.metadata().node_count as usize,
        ..Summary::default()
    };
    let contents = Contents::Database(Database(reader));
    Ok(Parsed { contents, summary })
}

fn geo<'a>(record: &Record<'a>) -> Geo<'a> {
    let country =
        text(record, &["country_code"]).or_else(|| text(record, &["country", "iso_code"]));
    Geo {
        country: country.filter(|code| is_country(code)),
        asn: field(record, &["autonomous_system_number"]).filter(|&asn| asn != 0),
        as_name: text(record, &["autonomous_system_organization"]),
        location: flat_location(record).or_else(|| nested_location(record)),
    }
}

fn flat_location(record: &Record) -> Option<Location> {
    Some(Location {
        latitude: degrees(record, &["latitude"])?,
        longitude: degrees(record, &["longitude"])?,
        accuracy_km: None,
        city: text(record, &["city"]).map(Into::into),
        time_zone: text(record, &["timezone"]).map(Into::into),
    })
}

fn nested_location(record: &Record) -> Option<Location> {
    Some(Location {
        latitude: degrees(record, &["location", "latitude"])?,
        longitude: degrees(record, &["location", "longitude"])?,
        accuracy_km: field(record, &["location", "accuracy_radius"]),
        city: text(record, &["city", "names", "en"]).map(Into::into),
        time_zone: text(record, &["location", "time_zone"]).map(Into::into),
    })
}

/// Rounded, because single precision widens into digits that mean nothing.
fn degrees<const N: usize>(record: &Record, keys: &[&str; N]) -> Option<f64> {
    let degrees = field(record, keys).or_else(|| field::<f32, N>(record, keys).map(f64::from))?;
    (degrees.abs() <= 180.0).then(|| (degrees * 1e4).round() / 1e4)
}

fn text<'a, const N: usize>(record: &Record<'a>, keys: &[&str; N]) -> Option<&'a str> {
    field(record, keys).filter(|text: &&str| !text.is_empty())
}

fn field<'a, T: Deserialize<'a>, const N: usize>(
    record: &Record<'a>,
    keys: &[&str; N],
) -> Option<T> {
    record.decode_path(&keys.map(Key)).ok()?
}
