//! What travels between the collector and the scorer. No I/O and no clock: callers pass the time in.
//!
//! The page's side is [`Outbox`]. The scorer's side is [`TicketKeys`], [`open_batch`],
//! [`open_token`] and [`RecordLog`].

mod batch;
mod journey;
pub mod limits;
mod log;
mod open;
mod outbox;
pub mod record;
mod refusal;
mod ticket;
mod visit_key;
pub mod work;

pub use batch::{Ack, Batch, Clock, Submission, encode_token};
pub use journey::{Journey, PastView, Tie};
pub use log::{RecordLog, VisitRecords};
pub use open::{OpenBatch, OpenToken, open_batch, open_token};
pub use outbox::{Now, Outbox};
pub use record::Record;
pub use refusal::Refusal;
pub use ticket::{SiteId, Ticket, TicketKey, TicketKeys, TicketRequest, VisitId};

/// The first byte of every ticket request, ticket, batch, token and acknowledgement.
pub const FORMAT_VERSION: u8 = 1;

/// Postcard behind a version byte.
fn encode<T: serde::Serialize>(value: &T) -> Vec<u8> {
    // Writing to a vector fails only on sequences of unknown length, which no type here has.
    postcard::to_allocvec(&(FORMAT_VERSION, value)).unwrap_or_default()
}

fn decode<T: serde::de::DeserializeOwned>(bytes: &[u8]) -> Result<T, Refusal> {
    match postcard::take_from_bytes(strip_version(bytes)?) {
        Ok((value, [])) => Ok(value),
        _ => Err(Refusal::Malformed),
    }
}

fn strip_version(bytes: &[u8]) -> Result<&[u8], Refusal> {
    match bytes.split_first() {
        Some((&FORMAT_VERSION, rest)) => Ok(rest),
        Some((&version, _)) => Err(Refusal::UnknownVersion(version)),
        None => Err(Refusal::Malformed),
    }
}
