//! Turns a publisher's or an operator's file into something to look addresses up in.

mod json;
mod lines;
mod list;
mod mmdb;
mod table;
mod text;

use std::io::Read;
use std::net::IpAddr;

use crate::Location;
use crate::data::Kind;
pub(crate) use list::List;
pub use text::{decode, mend_toml};

/// Of one file, after decompression.
pub(crate) const MAX_FILE_BYTES: usize = 512 << 20;

/// Why a file cannot be used.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum BadFile {
    #[error("the file is empty")]
    Empty,
    #[error("the file holds no address, range or AS number")]
    NoEntries,
    #[error("the file is a web page, not data")]
    Html,
    #[error("the file is an archive or a workbook; unpack it, or save it as CSV")]
    Archive,
    #[error("the file is neither text nor a whole MMDB database; it may be cut short")]
    Binary,
    #[error("the file is an MMDB database, which needs kind = \"geo\"")]
    NotAList,
    #[error("the file is larger than {} MiB", MAX_FILE_BYTES >> 20)]
    TooLarge,
    #[error("the file is cut short or damaged: {0}")]
    Damaged(String),
    #[error("the database has no country, AS number or location in a known layout")]
    UnknownLayout,
    #[error("{0}")]
    Line(BadLine),
}

#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("line {number} ({text:?}) {problem}")]
pub struct BadLine {
    number: usize,
    text: String,
    problem: &'static str,
}

pub(crate) struct Parsed {
    pub contents: Contents,
    pub summary: Summary,
}

#[derive(Default)]
pub(crate) struct Summary {
    /// Rows, or the nodes of a database's search tree.
    pub entries: usize,
    /// The few lines of a long file that could not be read.
    pub skipped: Vec<BadLine>,
    /// Whether text stops in the middle of a line, as a cut file does.
    pub open_ended: bool,
}

pub(crate) enum Contents {
    Database(mmdb::Database),
    Table(table::Table),
    List(List),
}

/// One source's answer about an address.
#[derive(Default, PartialEq)]
pub(crate) struct Geo<'a> {
    pub country: Option<&'a str>,
    pub asn: Option<u32>,
    pub as_name: Option<&'a str>,
    pub location: Option<Location>,
}

impl Contents {
    pub fn geo(&self, address: IpAddr) -> Option<Geo<'_>> {
        match self {
            Self::Database(database) => database.get(address),
            Self::Table(table) => table.get(address),
            Self::List(_) => None,
        }
    }
}

/// Reads a file as an update would, with no folder, and counts the `addresses` that it knows.
pub fn look_up_in_file(kind: Kind, bytes: Vec<u8>, addresses: &[IpAddr]) -> Result<usize, BadFile> {
    let contents = parse(kind, bytes)?.contents;
    let knows = |address: &&IpAddr| match &contents {
        Contents::List(list) => list.contains(**address, None),
        geo => geo.geo(**address).is_some(),
    };
    Ok(addresses.iter().filter(knows).count())
}

/// Tells the format from the bytes, since names and content types are unreliable.
pub(crate) fn parse(kind: Kind, bytes: Vec<u8>) -> Result<Parsed, BadFile> {
    let bytes = decompress(bytes)?;
    if bytes.starts_with(b"PK\x03\x04") || bytes.get(257..262) == Some(b"ustar") {
        return Err(BadFile::Archive);
    }
    match (kind, mmdb::is_database(&bytes)) {
        (Kind::Geo, true) => mmdb::parse(bytes),
        (_, true) => Err(BadFile::NotAList),
        (_, false) => parse_text(kind, &decode(&bytes)?),
    }
}

fn parse_text(kind: Kind, text: &str) -> Result<Parsed, BadFile> {
    let body = lines::after_comments(text);
    match text.trim_start().chars().next() {
        None => Err(BadFile::Empty),
        Some('<') => Err(BadFile::Html),
        _ if kind == Kind::Geo => table::parse(text),
        _ if json::is_json(body) => json::parse(body),
        _ => list::parse(text),
    }
}

fn decompress(bytes: Vec<u8>) -> Result<Vec<u8>, BadFile> {
    if !bytes.starts_with(&[0x1f, 0x8b]) {
        return Ok(bytes);
    }
    let mut plain = Vec::new();
    flate2::read::MultiGzDecoder::new(bytes.as_slice())
        .take(MAX_FILE_BYTES as u64 + 1)
        .read_to_end(&mut plain)
        .map_err(|error| BadFile::Damaged(error.to_string()))?;
    match plain.len() {
        0..=MAX_FILE_BYTES => Ok(plain),
        _ => Err(BadFile::TooLarge),
    }
}

/// Registries use `ZZ`, `EU` and `AP` where they know no country.
fn is_country(code: &str) -> bool {
    code.len() == 2
        && code.bytes().all(|byte| byte.is_ascii_alphabetic())
        && !["ZZ", "EU", "AP"]
            .iter()
            .any(|none| code.eq_ignore_ascii_case(none))
}
