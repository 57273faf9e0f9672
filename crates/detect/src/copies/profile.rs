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

    #[inline]
    pub fn distance(&self, other: &Self) -> u32 {
        let mut differences = [0; N];
        for ((difference, a), b) in differences.iter_mut().zip(&self.0).zip(&other.0) {
            *difference = clipped_difference(unsigned(*a), unsigned(*b));
        }
        differences.into_iter().map(u32::from).sum()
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

/// `abs_diff` widens each byte first, and takes three times as long.
#[inline(always)]
pub fn clipped_difference(a: u8, b: u8) -> u8 {
    (a.saturating_sub(b) | b.saturating_sub(a)).min(CLIP)
}

/// Keeps differences as they are. The oldest x86-64 processors compare only such bytes quickly.
#[inline(always)]
pub fn unsigned(value: i8) -> u8 {
    value.cast_unsigned() ^ 0x80
}

/// The values less their mean.
pub fn centred(values: impl Iterator<Item = f32>) -> Option<Vec<f32>> {
    let values: Vec<f32> = values.collect();
    let centre = mean(&values)?;
    Some(values.iter().map(|value| value - centre).collect())
}
