//! The settings of one section of a policy. What it leaves out comes from a wider section.

use std::collections::BTreeMap;

use kinesic_detect::Tiers;

use crate::lists::List;
use crate::rules::Rule;

#[derive(Default)]
pub struct Scope {
    pub shadow: Option<bool>,
    pub proof_of_work: Option<bool>,
    pub proof_of_work_cost: Option<f32>,
    pub tiers: PartialTiers,
    pub weights: BTreeMap<&'static str, f32>,
    pub allow: List,
    pub deny: List,
    pub rules: Vec<Rule>,
}

#[derive(Default)]
pub struct PartialTiers {
    pub monitor: Option<u8>,
    pub challenge: Option<u8>,
    pub block: Option<u8>,
    /// Where they stand in the policy's text.
    pub at: Option<usize>,
}

/// `scopes` has the most specific first.
pub fn setting<T>(scopes: &[&Scope], pick: fn(&Scope) -> Option<T>) -> Option<T> {
    scopes.iter().find_map(|scope| pick(scope))
}

/// A tier that is not set gives way to those that are, so `challenge = 90` needs no `block`.
pub fn tiers(scopes: &[&Scope]) -> Tiers {
    let monitor = setting(scopes, |scope| scope.tiers.monitor);
    let challenge = setting(scopes, |scope| scope.tiers.challenge);
    let block = setting(scopes, |scope| scope.tiers.block);
    let usual = Tiers::default();
    let challenge = challenge.unwrap_or_else(|| {
        (usual.challenge.max(monitor.unwrap_or(0))).min(block.unwrap_or(u8::MAX))
    });
    Tiers {
        monitor: monitor.unwrap_or(usual.monitor.min(challenge)),
        challenge,
        // Raising the bar for a challenge must not turn every challenge into a block.
        block: block.unwrap_or(if challenge < usual.block {
            usual.block
        } else {
            NEVER
        }),
    }
}

/// A tier that no risk reaches.
pub const NEVER: u8 = 101;
