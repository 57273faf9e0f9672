//! A visit's Ed25519 key. Its signatures are those of `SigningKey`, from less code.

use curve25519_dalek::scalar::{Scalar, clamp_integer};
use ed25519_dalek::VerifyingKey;
use ed25519_dalek::hazmat::{ExpandedSecretKey, raw_sign};
use sha2::digest::consts::U32;
use sha2::{Digest, Sha512};

/// The halves are made together and never change: signing with another public key would give the
/// secret away.
pub struct VisitKey {
    secret: ExpandedSecretKey,
    public: VerifyingKey,
}

impl VisitKey {
    pub fn new(seed: &[u8; 32]) -> Self {
        let (low, high) = Sha512::new().chain_update(seed).finalize().split::<U32>();
        // Signing needs the wide reduction anyway. The narrow one would add 700 bytes to the page.
        let mut wide = [0; 64];
        for (byte, clamped) in wide.iter_mut().zip(clamp_integer(low.into())) {
            *byte = clamped;
        }
        let secret = ExpandedSecretKey {
            scalar: Scalar::from_bytes_mod_order_wide(&wide),
            hash_prefix: high.into(),
        };
        let public = VerifyingKey::from(&secret);
        Self { secret, public }
    }

    pub fn public(&self) -> [u8; 32] {
        self.public.to_bytes()
    }

    /// `bytes`, followed by their signature.
    pub fn sign(&self, mut bytes: Vec<u8>) -> Vec<u8> {
        let signature = raw_sign::<Sha512>(&self.secret, &bytes, &self.public);
        bytes.extend_from_slice(&signature.to_bytes());
        bytes
    }
}

#[cfg(test)]
mod tests {
    use ed25519_dalek::{Signer, SigningKey};

    use super::VisitKey;

    #[test]
    fn keys_and_signatures_are_the_standard_ones() {
        for byte in 0..=u8::MAX {
            let (seed, message) = ([byte; 32], vec![7; byte.into()]);
            let (ours, standard) = (VisitKey::new(&seed), SigningKey::from_bytes(&seed));
            assert_eq!(ours.public(), standard.verifying_key().to_bytes());
            let signed = [message.clone(), standard.sign(&message).to_bytes().into()];
            assert_eq!(ours.sign(message), signed.concat());
        }
    }
}
