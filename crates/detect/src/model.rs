//! Everything that is fitted on data, and the file that holds it.
//!
//! The file is [`MAGIC`], a version byte, [`Parameters`] in postcard, and eight bytes of SHA-256 over
//! all that. The checksum, in hexadecimal, is the model's version.

mod buckets;
mod classifier;
mod flat_forest;
mod trees;

pub use buckets::{BUCKETS, Buckets};
pub use classifier::{Classifier, Term};
pub use trees::{Node, Split, Trees};

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use crate::dynamics::{movement, strokes, typing, winslow};
use crate::signals::Signal;

const MAGIC: &[u8] = b"kinesic model\n";
/// Version 2 has the layout of version 1, and more inputs at the end of each list.
const FORMAT_VERSION: u8 = 2;
/// How many inputs version 1 had for a stroke, for movement and for typing.
const VERSION_1_INPUTS: [usize; 3] = [42, 24, 48];
const CHECKSUM_BYTES: usize = 8;

#[derive(Debug, Clone)]
pub struct Model {
    parameters: Parameters,
    version: String,
}

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Parameters {
    /// One stroke: bot against person.
    pub stroke: Classifier,
    /// One stroke: its mean depth in an isolation forest of people's strokes.
    pub isolation: Trees,
    /// One-class naive Bayes over Winslow's seven features.
    pub winslow: Vec<Buckets>,
    /// All of a visit's movement, from the three above and from how its strokes differ.
    pub movement: Classifier,
    /// Turns its log-odds into evidence.
    pub movement_scale: f32,
    pub typing: Classifier,
    pub typing_scale: f32,
    /// For keyboards that give no hold times, where people and bots are much more alike.
    pub holdless_typing_scale: f32,
    /// By reason code. A signal that is not listed keeps its own weight.
    pub weights: BTreeMap<String, f32>,
}

#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum ModelError {
    #[error("it is not a Kinesic model file")]
    NotAModel,
    #[error(
        "it has format version {0}, and this build reads up to version {FORMAT_VERSION}; upgrade Kinesic"
    )]
    UnknownVersion(u8),
    #[error("it is corrupt: {0}")]
    Corrupt(&'static str),
}

impl Model {
    /// The model built into the binary.
    pub fn shipped() -> Result<Self, ModelError> {
        Self::from_bytes(include_bytes!("../kinesic.model"))
    }

    pub fn new(parameters: Parameters) -> Result<Self, ModelError> {
        Self::from_bytes(&parameters.to_bytes())
    }

    pub fn from_bytes(bytes: &[u8]) -> Result<Self, ModelError> {
        let cut = ModelError::Corrupt("it is cut short");
        let versioned = bytes.strip_prefix(MAGIC).ok_or(ModelError::NotAModel)?;
        let (&version, rest) = versioned.split_first().ok_or(cut.clone())?;
        if !(1..=FORMAT_VERSION).contains(&version) {
            return Err(ModelError::UnknownVersion(version));
        }
        let (body, stated) = rest.split_last_chunk::<CHECKSUM_BYTES>().ok_or(cut)?;
        if checksum(version, body) != *stated {
            return Err(ModelError::Corrupt("its checksum does not match"));
        }
        let parameters: Parameters = postcard::from_bytes(body)
            .map_err(|_| ModelError::Corrupt("its parameters cannot be read"))?;
        if !parameters.is_sound() {
            return Err(ModelError::Corrupt("its parameters are out of range"));
        }
        Ok(Self {
            parameters,
            version: format!("{:016x}", u64::from_be_bytes(*stated)),
        })
    }

    pub fn version(&self) -> &str {
        &self.version
    }

    pub fn parameters(&self) -> &Parameters {
        &self.parameters
    }

    pub fn weight(&self, signal: &Signal) -> f32 {
        self.parameters
            .weights
            .get(signal.code)
            .copied()
            .unwrap_or(signal.weight)
    }
}

impl Parameters {
    /// In the oldest format that can hold them, so that a model keeps its version when written again.
    pub fn to_bytes(&self) -> Vec<u8> {
        let version = if self.reads_only(VERSION_1_INPUTS) {
            1
        } else {
            FORMAT_VERSION
        };
        // Writing to a vector fails only on sequences of unknown length, which no type here has.
        let body = postcard::to_allocvec(self).unwrap_or_default();
        [MAGIC, &[version], &body, &checksum(version, &body)].concat()
    }

    fn reads_only(&self, [stroke, movement, typing]: [usize; 3]) -> bool {
        self.stroke.is_sound(stroke)
            && self.isolation.is_sound(stroke)
            && self.movement.is_sound(movement)
            && self.typing.is_sound(typing)
    }

    fn is_sound(&self) -> bool {
        self.reads_only([
            strokes::INPUTS.len(),
            movement::INPUTS.len(),
            typing::INPUTS.len(),
        ]) && self.winslow.len() <= winslow::FEATURES
            && self.winslow.iter().all(Buckets::is_sound)
            && [
                self.movement_scale,
                self.typing_scale,
                self.holdless_typing_scale,
            ]
            .iter()
            .all(|scale| (0.0..=100.0).contains(scale))
            && self
                .weights
                .values()
                .all(|weight| (0.0..=100.0).contains(weight))
    }
}

/// Finite is not enough: sums of huge numbers overflow, and opposite infinities make a NaN.
fn is_moderate(number: f32) -> bool {
    number.abs() <= 1e6
}

fn checksum(version: u8, body: &[u8]) -> [u8; CHECKSUM_BYTES] {
    let digest = Sha256::new()
        .chain_update(MAGIC)
        .chain_update([version])
        .chain_update(body)
        .finalize();
    digest.first_chunk().copied().unwrap_or_default()
}
