//! One feature of a one-class naive Bayes model: a histogram of people's values.

use serde::{Deserialize, Serialize};

pub const BUCKETS: usize = 100;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Buckets {
    pub low: f32,
    pub high: f32,
    pub counts: Vec<u32>,
}

impl Buckets {
    /// `None` outside the range.
    pub fn bucket(&self, value: f32) -> Option<usize> {
        let share = (value - self.low) / (self.high - self.low);
        (0.0..=1.0)
            .contains(&share)
            .then(|| ((share * BUCKETS as f32) as usize).min(BUCKETS - 1))
    }

    /// With one added to every count, so that an unseen value is unlikely but not impossible.
    pub fn log_likelihood(&self, value: f32) -> f32 {
        let count = self
            .bucket(value)
            .and_then(|bucket| self.counts.get(bucket));
        let total: f32 = self.counts.iter().map(|count| *count as f32).sum();
        ((count.map_or(0.0, |count| *count as f32) + 1.0) / (total + BUCKETS as f32)).ln()
    }

    pub(super) fn is_sound(&self) -> bool {
        self.low.is_finite() && self.high.is_finite() && self.counts.len() == BUCKETS
    }
}
