//! Who an operator is: passwords, sessions, cookies, CSRF tokens and the limits on guessing.

pub(super) mod cookie;
pub(super) mod csrf;
pub(super) mod guesses;
pub mod password;
pub mod session;

use hmac::{Hmac, KeyInit, Mac};
use sha2::Sha256;

const MAX_NAME_CHARS: usize = 100;

/// Names are kept in lower case, so that a phone's capital does no harm.
pub fn parse_name(text: &str) -> Result<String, String> {
    let name = text.trim().to_lowercase();
    let is_plain = |c: char| c.is_alphanumeric() || "@._+-'".contains(c);
    if !(1..=MAX_NAME_CHARS).contains(&name.chars().count()) || !name.chars().all(is_plain) {
        return Err(format!(
            "a name is 1 to {MAX_NAME_CHARS} letters, digits and @ . _ + - '"
        ));
    }
    Ok(name)
}

/// In hexadecimal. HMAC takes a key of any length, so there always is one.
fn sign(key: &str, text: &str) -> Option<String> {
    let mac = Hmac::<Sha256>::new_from_slice(key.as_bytes()).ok()?;
    Some(hex::encode(mac.chain_update(text).finalize().into_bytes()))
}

/// Compares hashes, so that the time taken tells nothing of the signature.
fn is_signed(key: &str, text: &str, signature: &str) -> bool {
    sign(key, text).is_some_and(|right| session::hash(&right) == session::hash(signature))
}
