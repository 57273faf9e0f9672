//! A visit's Ed25519 key. Its signatures are those of `SigningKey`, from less code, and the slow
//! half of one can be done before the message is known.

use curve25519_dalek::EdwardsPoint;
use curve25519_dalek::constants::ED25519_BASEPOINT_POINT;
use curve25519_dalek::scalar::{Scalar, clamp_integer};
use sha2::digest::consts::U32;
use sha2::{Digest, Sha512};

/// The halves are made together and never change: signing with another public key would give the
/// secret away.
pub struct VisitKey {
    pair: Pair,
    prefix: [u8; 32],
    base: Doublings,
}

/// Good for one signature: a second would give the key away, so it cannot be copied.
pub struct Nonce(Pair);

struct Pair {
    secret: Scalar,
    point: [u8; 32],
}

/// The base point times each power of two that a scalar can hold. Summing these is shorter than the
/// curve's own multiplication, and quicker. Its time depends on the scalar, which can tell nothing
/// to anyone but the page that owns the key.
struct Doublings(Vec<EdwardsPoint>);

impl VisitKey {
    pub fn new(seed: &[u8; 32]) -> Self {
        let (low, high) = hash(&[seed]).split::<U32>();
        // Signing needs the wide reduction anyway. The narrow one would add 700 bytes to the page.
        let mut wide = [0; 64];
        for (byte, clamped) in wide.iter_mut().zip(clamp_integer(low.into())) {
            *byte = clamped;
        }
        let base = Doublings::new();
        Self {
            pair: base.pair(&wide),
            prefix: high.into(),
            base,
        }
    }

    pub fn public(&self) -> [u8; 32] {
        self.pair.point
    }

    /// `unique` is the message to be signed, or else random bytes.
    pub fn nonce(&self, unique: &[u8]) -> Nonce {
        Nonce(self.base.pair(&hash(&[&self.prefix, unique]).into()))
    }

    /// `bytes`, followed by their signature. With a nonce made ahead, this costs little more than
    /// a hash.
    pub fn sign(&self, mut bytes: Vec<u8>, ahead: Option<Nonce>) -> Vec<u8> {
        let Nonce(nonce) = ahead.unwrap_or_else(|| self.nonce(&bytes));
        let challenge = hash(&[&nonce.point, &self.pair.point, &bytes]).into();
        let challenge = Scalar::from_bytes_mod_order_wide(&challenge);
        let response = challenge * self.pair.secret + nonce.secret;
        bytes.extend_from_slice(&nonce.point);
        bytes.extend_from_slice(response.as_bytes());
        bytes
    }
}

impl Doublings {
    fn new() -> Self {
        const SCALAR_BITS: usize = 253;
        let mut points = Vec::with_capacity(SCALAR_BITS);
        let mut point = ED25519_BASEPOINT_POINT;
        for _ in 0..SCALAR_BITS {
            points.push(point);
            point += point;
        }
        Self(points)
    }

    fn pair(&self, wide: &[u8; 64]) -> Pair {
        let secret = Scalar::from_bytes_mod_order_wide(wide);
        let mut sum = EdwardsPoint::default();
        for (bit, point) in self.0.iter().enumerate() {
            let byte = secret.as_bytes().get(bit / 8);
            if byte.is_some_and(|byte| byte >> (bit % 8) & 1 == 1) {
                sum += point;
            }
        }
        let point = sum.compress().to_bytes();
        Pair { secret, point }
    }
}

fn hash(parts: &[&[u8]]) -> sha2::digest::Output<Sha512> {
    let mut hash = Sha512::new();
    for part in parts {
        hash.update(part);
    }
    hash.finalize()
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
            assert_eq!(ours.sign(message, None), signed.concat());
        }
    }
}
