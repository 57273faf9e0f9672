//! The sections of a record that a reply shows as they are.

use std::collections::BTreeMap;

use kinesic_detect::Decision;
use kinesic_detect::baseline::Dimension;
use kinesic_policy::Variant;
use serde::{Deserialize, Serialize};

#[derive(Debug, Clone, Default, Serialize, Deserialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema), schema(as = Token))]
pub struct TokenReport {
    /// Whether this call accepted and spent the token.
    pub valid: bool,
    /// Why not, as a stable code.
    pub error: Option<String>,
    /// Why not, in words.
    pub message: Option<String>,
    /// What the token was made for. Null unless it is valid, `reused` or `wrong_action`.
    pub action: Option<String>,
    /// Where it was made. Null when `action` is.
    pub origin: Option<String>,
    /// When it was made. Null when `action` is.
    #[cfg_attr(feature = "openapi", schema(format = DateTime))]
    pub time: Option<String>,
}

/// The reply's `takeover`.
#[derive(Debug, Clone, Serialize, Deserialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
pub struct Takeover {
    /// From 0 to 100: how unlike the account's owner the visit is. Null while still learning.
    #[cfg_attr(feature = "openapi", schema(maximum = 100))]
    pub risk: Option<u8>,
    /// The baseline is still learning, and counts for nothing.
    pub learning: bool,
    /// How many visits the baseline had learned before this one.
    pub visits: u32,
    /// The anomaly, from 0 to 1, of each part that had data.
    #[cfg_attr(feature = "openapi", schema(value_type = BTreeMap<String, f64>))]
    pub parts: BTreeMap<Dimension, f64>,
    /// The visit's `risk` without takeover.
    pub bot_risk: u8,
}

#[derive(Debug, Clone, Default, Serialize, Deserialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
pub struct AppliedPolicy {
    /// The version of the policy that judged. 0 is the default.
    pub version: u32,
    /// The A/B test's name.
    pub experiment: Option<String>,
    /// The visitor's side of the A/B test.
    pub variant: Option<Variant>,
    /// What decided.
    pub decided_by: String,
    /// The names of all rules that matched.
    pub rules: Vec<String>,
}

/// What would have been answered.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
pub struct Shadow {
    /// The decision that would have been given.
    pub decision: Decision,
    /// The tags that would have been given.
    pub tags: Vec<String>,
}

/// The reply's `work`.
#[derive(Debug, Clone, Serialize, Deserialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
pub struct Work {
    /// Whether a proof lifted the challenge.
    pub accepted: bool,
    /// What was wrong with the proof that came, if one did.
    pub error: Option<WorkError>,
    /// For the next try.
    pub puzzle: Option<String>,
    /// The hashes that the puzzle takes.
    pub cost: u32,
}

#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
#[serde(rename_all = "snake_case")]
pub enum WorkError {
    Invalid,
    WrongSite,
    WrongAction,
    Expired,
    TooCheap,
    Reused,
}
