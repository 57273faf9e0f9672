//! What is usual for an account, as it is stored.

use std::sync::LazyLock;

use kinesic_detect::Decision;
use kinesic_detect::baseline::{Baseline, Comparison, Observation, Population};
use serde::{Deserialize, Serialize};

use crate::{Result, StoreError};

/// A visit that was compared with its account's baseline.
#[derive(Debug, Clone)]
pub struct BaselineEffect {
    pub observation: Observation,
    pub comparison: Comparison,
    /// One that stops leaves the visit unlearned until it is confirmed.
    pub decision: Decision,
}

#[derive(Debug, Clone, Default, PartialEq)]
pub struct AccountBaseline {
    pub baseline: Baseline,
    /// `None` if another release wrote what this one cannot read.
    pub latest: Option<LatestVisit>,
}

/// The last visit in an account's name, learned or not, against the baseline as it was before.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct LatestVisit {
    pub assessment: String,
    pub time_unix_ms: u64,
    pub comparison: Comparison,
}

/// The people whom every baseline is compared with, and learns by.
pub fn population() -> Result<&'static Population> {
    static SHIPPED: LazyLock<Option<Population>> = LazyLock::new(|| Population::shipped().ok());
    SHIPPED.as_ref().ok_or(StoreError::Damaged("population"))
}
