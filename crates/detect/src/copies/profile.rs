//! A short list of numbers, a byte each, that can be compared quickly with thousands of others.

use serde::{Deserialize, Serialize};

use crate::stats::mean;

/// One difference counts for no more than this, so that a single pause cannot hide a copy.
pub const CLIP: u8 = 24;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(into = "Vec<i8>", try_from = "Vec<i8>")]
pub struct Profile<const N: usize>([i8; N]);

impl<const N: usize> Profile<N> {
    pub fn new(values: impl Iterator<Item = f32>) -> Self {
        let mut bytes = [0; N];
        for (byte, value) in bytes.iter_mut().zip(values) {
            *byte = value.round() as i8;
        }
        Self(bytes)
    }

    pub fn values(&self) -> &[i8] {
        &self.0
    }

    pub fn distance(&self, other: &Self) -> u32 {
        let differences = self
            .0
            .iter()
            .zip(&other.0)
            .map(|(a, b)| a.abs_diff(*b).min(CLIP));
        differences.map(u32::from).sum()
    }
}

impl<const N: usize> From<Profile<N>> for Vec<i8> {
    fn from(profile: Profile<N>) -> Self {
        profile.0.into()
    }
}

impl<const N: usize> TryFrom<Vec<i8>> for Profile<N> {
    type Error = &'static str;

    fn try_from(values: Vec<i8>) -> Result<Self, Self::Error> {
        (values.try_into().map(Self)).map_err(|_| "a profile of another length")
    }
}

/// The values less their mean.
pub fn centred(values: impl Iterator<Item = f32>) -> Option<Vec<f32>> {
    let values: Vec<f32> = values.collect();
    let centre = mean(&values)?;
    Some(values.iter().map(|value| value - centre).collect())
}
