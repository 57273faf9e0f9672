//! Encryption and keyed hashes, under a key that is kept outside the database.

mod key;
mod unlock;

use chacha20poly1305::aead::{Aead, Payload};
use chacha20poly1305::{XChaCha20Poly1305, XNonce};
use hmac::{Hmac, KeyInit, Mac};
use kinesic_wire::SiteId;
use sha2::Sha256;

use crate::{Result, StoreError};
pub use key::{KeyError, KeySource, MasterKey};
pub(crate) use unlock::{create, unlock};

/// The first byte of a sealed value. The nonce and the XChaCha20-Poly1305 ciphertext follow.
const FORMAT: u8 = 1;
const NONCE_BYTES: usize = 24;

pub type KeyedHash = [u8; 16];

#[derive(Clone)]
pub struct Vault {
    root: Hmac<Sha256>,
    hasher: Hmac<Sha256>,
    cipher: XChaCha20Poly1305,
}

/// What can be looked up without being readable.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Personal {
    Ip,
    Email,
    Account,
}

impl Vault {
    /// The salt keeps apart the databases that share a key.
    fn new(key: &MasterKey, salt: &[u8]) -> Self {
        let root = mac(&tag(&mac(key.bytes()), &[salt]));
        Self {
            hasher: mac(&tag(&root, &[b"hashes"])),
            cipher: XChaCha20Poly1305::new(&tag(&root, &[b"sealing"]).into()),
            root,
        }
    }

    /// A key that is the same on every replica and tells nothing of those for other purposes.
    pub fn derive(&self, purpose: &str) -> [u8; 32] {
        tag(&self.root, &[b"purpose", purpose.as_bytes()])
    }

    /// `place` names where the value is kept, such as `"policies.text 3 1"`. It opens only under
    /// the same name, so it cannot be moved to another column, site or row.
    pub fn seal(&self, place: &str, clear: &[u8]) -> Result<Vec<u8>> {
        let nonce: [u8; NONCE_BYTES] = random()?;
        let payload = Payload {
            msg: clear,
            aad: place.as_bytes(),
        };
        let sealed = self.cipher.encrypt(&XNonce::from(nonce), payload);
        let sealed = sealed.map_err(|_| std::io::Error::other("the value is too long to seal"))?;
        Ok([&[FORMAT], &nonce[..], &sealed].concat())
    }

    pub fn open(&self, place: &str, sealed: &[u8]) -> Result<Vec<u8>> {
        let open = || {
            let (&nonce, msg) =
                (sealed.strip_prefix(&[FORMAT])?).split_first_chunk::<NONCE_BYTES>()?;
            let aad = place.as_bytes();
            (self
                .cipher
                .decrypt(&XNonce::from(nonce), Payload { msg, aad }))
            .ok()
        };
        open().ok_or(StoreError::Damaged("encrypted value"))
    }

    pub fn open_text(&self, place: &str, sealed: &[u8]) -> Result<String> {
        String::from_utf8(self.open(place, sealed)?).map_err(|_| StoreError::Damaged("text"))
    }

    /// Differs from site to site. Emails match in any case, and IP addresses in any notation.
    pub fn hash(&self, site: SiteId, kind: Personal, text: &str) -> KeyedHash {
        let (name, text) = match kind {
            Personal::Ip => ("ip", canonical_ip(text)),
            Personal::Email => ("email", text.trim().to_lowercase()),
            Personal::Account => ("account", text.into()),
        };
        self.hash_named(site, name, &text)
    }

    /// For other text that is only ever compared. `name` is a stored name for its kind.
    pub(crate) fn hash_named(&self, site: SiteId, name: &str, text: &str) -> KeyedHash {
        let site = u64::from(site.0).to_le_bytes();
        let hash = tag(&self.hasher, &[name.as_bytes(), &site, text.as_bytes()]);
        hash.first_chunk().copied().unwrap_or_default()
    }
}

pub(crate) fn canonical_ip(text: &str) -> String {
    let address = text.trim().parse::<std::net::IpAddr>();
    address.map_or_else(|_| text.into(), |it| it.to_canonical().to_string())
}

pub(crate) fn mac(key: &[u8; 32]) -> Hmac<Sha256> {
    // HMAC pads a key to its block with zeros.
    let mut block = [0; 64];
    block[..32].copy_from_slice(key);
    Hmac::new(&block.into())
}

/// Each part's length goes before it, so that no two lists give the same bytes.
pub(crate) fn tag(key: &Hmac<Sha256>, parts: &[&[u8]]) -> [u8; 32] {
    let mut mac = key.clone();
    for part in parts {
        mac.update(&(part.len() as u64).to_le_bytes());
        mac.update(part);
    }
    mac.finalize().into_bytes().into()
}

pub(crate) fn random<const N: usize>() -> std::io::Result<[u8; N]> {
    let mut bytes = [0; N];
    getrandom::fill(&mut bytes).map_err(|error| std::io::Error::other(error.to_string()))?;
    Ok(bytes)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn vault(digit: &str, salt: &[u8]) -> Vault {
        Vault::new(&digit.repeat(64).parse().unwrap(), salt)
    }

    #[test]
    fn a_value_opens_only_whole_in_its_place_and_under_its_key() {
        let ours = vault("1", b"a");
        let sealed = ours.seal("here", b"jo@example.com").unwrap();
        assert_eq!(ours.open_text("here", &sealed).unwrap(), "jo@example.com");
        assert_ne!(ours.seal("here", b"jo@example.com").unwrap(), sealed);
        assert!(ours.open("there", &sealed).is_err());
        assert!(vault("2", b"a").open("here", &sealed).is_err());
        assert!(vault("1", b"b").open("here", &sealed).is_err());
        for at in 0..sealed.len() {
            let mut changed = sealed.clone();
            changed[at] ^= 1;
            assert!(ours.open("here", &changed).is_err());
            assert!(ours.open("here", &sealed[..at]).is_err());
        }
    }

    #[test]
    fn hashes_ignore_notation_but_not_the_site_or_the_kind() {
        let vault = vault("1", b"a");
        let hash = |site, kind, text| vault.hash(SiteId(site), kind, text);
        let email = hash(1, Personal::Email, "jo@example.com");
        assert_eq!(hash(1, Personal::Email, " Jo@Example.com"), email);
        assert_ne!(hash(2, Personal::Email, "jo@example.com"), email);
        assert_ne!(hash(1, Personal::Account, "jo@example.com"), email);
        let ip = hash(1, Personal::Ip, "192.0.2.1");
        assert_eq!(hash(1, Personal::Ip, "::ffff:192.0.2.1"), ip);
        assert_ne!(hash(1, Personal::Ip, "192.0.2.10"), ip);
    }
}
