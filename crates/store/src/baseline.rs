//! What is usual for an account, as it is stored.

use std::sync::LazyLock;

use kinesic_detect::baseline::{Baseline, Population};
use kinesic_engine::baseline::LatestVisit;

use crate::{Result, StoreError};

#[derive(Debug, Clone, Default, PartialEq)]
pub struct AccountBaseline {
    pub baseline: Baseline,
    /// `None` if another release wrote what this one cannot read.
    pub latest: Option<LatestVisit>,
}

/// The people whom every baseline is compared with, and learns by.
pub fn population() -> Result<&'static Population> {
    static SHIPPED: LazyLock<Option<Population>> = LazyLock::new(|| Population::shipped().ok());
    SHIPPED.as_ref().ok_or(StoreError::Damaged("population"))
}
