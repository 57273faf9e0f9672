//! An A/B test: the same visitor always gets the same variant, on any scorer.

use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use crate::Arm;

pub struct Experiment {
    pub name: String,
    /// The share of visitors in B, from 0 to 100.
    pub percent: f32,
    /// One of [`KEYS`], to be tried first.
    pub by: Option<&'static str>,
    pub b: Arm,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
#[serde(rename_all = "snake_case")]
pub enum Variant {
    A,
    B,
}

/// All that tells one visitor from another.
#[derive(Debug, Clone, Copy, Default)]
pub struct Identity<'a> {
    pub account: Option<&'a str>,
    /// The canonical mailbox, so that an alias cannot change the variant.
    pub email: Option<&'a str>,
    pub device: Option<&'a str>,
    pub ip: Option<&'a str>,
    pub visit: Option<&'a [u8]>,
}

/// The longest-lived first.
pub const KEYS: [&str; 4] = ["account", "email", "device", "ip"];

impl Experiment {
    /// Raising the percentage moves visitors only from A to B. A new name shuffles them.
    pub fn variant(&self, identity: &Identity<'_>) -> Variant {
        let known = (self.by.into_iter().chain(KEYS)).find_map(|key| identity.get(key));
        let Some(key) = known.map(str::as_bytes).or(identity.visit) else {
            return Variant::A;
        };
        let named = Sha256::new().chain_update(&self.name).chain_update([0]);
        let digest = named.chain_update(key).finalize();
        let draw = u32::from_be_bytes(digest.first_chunk().copied().unwrap_or_default());
        if f64::from(draw) / 2f64.powi(32) < f64::from(self.percent) / 100.0 {
            Variant::B
        } else {
            Variant::A
        }
    }
}

impl<'a> Identity<'a> {
    fn get(&self, key: &str) -> Option<&'a str> {
        let values = [self.account, self.email, self.device, self.ip];
        KEYS.iter().zip(values).find(|(name, _)| **name == key)?.1
    }
}
