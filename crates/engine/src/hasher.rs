//! Keyed hashes. One value hashes differently at each site and in each database.

use hmac::digest::InvalidLength;
use hmac::{Hmac, KeyInit, Mac};
use kinesic_wire::SiteId;
use sha2::Sha256;

use crate::velocity::Key;

#[derive(Clone)]
pub struct Hasher(Hmac<Sha256>);

#[derive(Clone)]
pub struct SiteHasher {
    pub(crate) site: SiteId,
    mac: Hmac<Sha256>,
}

impl Hasher {
    pub fn new(secret: &[u8; 32]) -> Result<Self, InvalidLength> {
        Hmac::new_from_slice(secret).map(Self)
    }

    pub fn of_site(&self, site: SiteId) -> SiteHasher {
        let mac = self.0.clone().chain_update(site.0.to_le_bytes());
        SiteHasher { site, mac }
    }
}

impl SiteHasher {
    pub(crate) fn key(&self, parts: &[&str]) -> Key {
        self.hash(parts) as Key
    }

    /// For replies.
    pub fn id(&self, parts: &[&str]) -> String {
        format!("{:032x}", self.hash(parts))
    }

    fn hash(&self, parts: &[&str]) -> u128 {
        let mut mac = self.mac.clone();
        for part in parts {
            mac.update(&(part.len() as u64).to_le_bytes());
            mac.update(part.as_bytes());
        }
        let digest = mac.finalize().into_bytes();
        u128::from_le_bytes(digest.first_chunk().copied().unwrap_or_default())
    }
}
