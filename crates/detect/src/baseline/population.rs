//! How people differ from each other and from themselves: `kinesic train --population-out`.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::{Feature, StoredError, stored};

/// Baselines hold nothing that depends on it, so they outlive a refit.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Population {
    pub norms: BTreeMap<Feature, Norm>,
    pub axes: Vec<Axis>,
    pub worths: BTreeMap<Feature, EvidenceWeight>,
    /// Stored after the rest. A file that ends before them has none.
    #[serde(skip)]
    pub links: BTreeMap<Feature, Link>,
}

/// On the feature's scale.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Norm {
    pub mean: f32,
    /// The variance of people's levels.
    pub between: f32,
    /// The variance of a sample of precision 1 around its person's level.
    pub within: f32,
}

/// A blend of a [`super::Style`]'s measures that differs much between people and little within one.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Axis {
    pub direction: Vec<f32>,
    pub norm: Norm,
}

/// How a feature follows the one that leads its kind, as all gaps follow the mean gap. The leader
/// is judged apart, because it also depends on the form: digits are slower than letters.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Link {
    pub leader: Feature,
    /// From one person's level to another's.
    pub between: Fit,
    /// From one of a person's visits to another.
    pub within: Fit,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Fit {
    pub slope: f32,
    /// The share of the variance that the leader does not explain.
    pub left: f32,
}

/// Turns a feature's ratio into evidence. Features overlap, so none counts in full.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct EvidenceWeight {
    /// The factor on a ratio that speaks for a stranger.
    pub accusing: f32,
    /// And on one that speaks for the owner.
    pub excusing: f32,
}

impl Population {
    /// The one built into the binary.
    pub fn shipped() -> Result<Self, StoredError> {
        Self::from_bytes(include_bytes!("../../kinesic.population"))
    }

    pub fn from_bytes(bytes: &[u8]) -> Result<Self, StoredError> {
        let linked = stored::decode(bytes).map(|(rest, links)| Self { links, ..rest });
        linked.or_else(|_| stored::decode(bytes))
    }

    pub fn to_bytes(&self) -> Vec<u8> {
        stored::encode(&(self, &self.links))
    }
}
