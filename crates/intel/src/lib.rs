//! Facts about an IP address or an email address. What is not known is `None`.
//!
//! [`Intel`] answers. [`DataFolder`] holds the files behind the IP facts and updates them.

mod data;
pub mod http;
mod intel;
mod online;
mod parse;
mod ranges;

pub use data::{DataError, DataFolder, Installed, Kind, Origin, Outcome, Source, Sources};
pub use intel::Intel;
pub use kinesic_address::{EmailFacts, IpFacts, Location, NotAnIp, is_public, parse_ip, subnet};
pub use online::{IANA_RDAP_BOOTSTRAP, Online, OnlineError};
pub use parse::{BadFile, decode as decode_text, look_up_in_file, mend_toml};
pub use reqwest::Url;
