//! A ticket binds a visit's public key to a site, an origin and the scorer's time.

use hmac::{Hmac, KeyInit, Mac};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use sha2::Sha256;

use crate::{Refusal, decode, encode, limits, strip_version};

const MAC_BYTES: usize = 16;

pub(crate) type Purpose = [u8; 6];

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Ticket {
    pub site: SiteId,
    pub origin: String,
    pub visit: VisitId,
    pub public_key: [u8; 32],
    pub issued_unix_ms: u64,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct SiteId(pub u32);

/// Random, chosen by the scorer.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct VisitId(pub [u8; 12]);

impl Ticket {
    pub fn expires_unix_ms(&self) -> u64 {
        self.issued_unix_ms.saturating_add(limits::TICKET_LIFE_MS)
    }
}

/// The body of `POST /v1/ticket`.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct TicketRequest {
    pub sitekey: String,
    pub public_key: [u8; 32],
}

impl TicketRequest {
    pub fn encode(&self) -> Vec<u8> {
        encode(self)
    }

    pub fn decode(bytes: &[u8]) -> Result<Self, Refusal> {
        if bytes.len() > limits::MAX_TICKET_REQUEST_BYTES {
            return Err(Refusal::TooLarge);
        }
        decode(bytes)
    }
}

/// Seals with the current key and opens with any, so that keys can change under live visits.
#[derive(Clone)]
pub struct TicketKeys {
    pub current: TicketKey,
    pub retired: Vec<TicketKey>,
}

#[derive(Clone)]
pub struct TicketKey {
    pub id: u8,
    pub secret: [u8; 32],
}

impl TicketKeys {
    pub fn seal(&self, ticket: &Ticket) -> Vec<u8> {
        self.seal_for(b"ticket", ticket)
    }

    pub fn open(&self, sealed: &[u8]) -> Result<Ticket, Refusal> {
        self.open_for(b"ticket", sealed)
    }

    /// What is sealed for one purpose opens for no other.
    pub(crate) fn seal_for(&self, purpose: &Purpose, contents: &impl Serialize) -> Vec<u8> {
        let mut sealed = encode(&(self.current.id, contents));
        let tag = self.current.mac(purpose, &sealed).finalize().into_bytes();
        sealed.extend(tag.iter().take(MAC_BYTES));
        sealed
    }

    pub(crate) fn open_for<T: DeserializeOwned>(
        &self,
        purpose: &Purpose,
        sealed: &[u8],
    ) -> Result<T, Refusal> {
        let (body, tag) = sealed
            .split_last_chunk::<MAC_BYTES>()
            .ok_or(Refusal::ForgedTicket)?;
        let key_id = strip_version(body)?.first();
        let key = core::iter::once(&self.current)
            .chain(&self.retired)
            .find(|key| Some(&key.id) == key_id)
            .ok_or(Refusal::ForgedTicket)?;
        key.mac(purpose, body)
            .verify_truncated_left(tag)
            .map_err(|_| Refusal::ForgedTicket)?;
        decode::<(u8, T)>(body).map(|(_, contents)| contents)
    }
}

impl TicketKey {
    fn mac(&self, purpose: &Purpose, body: &[u8]) -> Hmac<Sha256> {
        // HMAC pads a short key with zeros; doing it here leaves no length error to handle.
        let mut block = hmac::digest::Key::<Hmac<Sha256>>::default();
        for (byte, secret) in block.iter_mut().zip(self.secret) {
            *byte = secret;
        }
        Hmac::new(&block).chain_update(purpose).chain_update(body)
    }
}
