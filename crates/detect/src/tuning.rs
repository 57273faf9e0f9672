//! What a site may change in how evidence becomes a decision.

use std::collections::BTreeMap;

use crate::Decision;
use crate::signals::Signal;

/// The default changes nothing.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Tuning {
    pub tiers: Tiers,
    /// Factors on evidence, by reason code or family name. A code's factor replaces its family's.
    pub weights: BTreeMap<&'static str, f32>,
}

/// The lowest risk of each decision. Above 100, that decision is never reached.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Tiers {
    pub monitor: u8,
    pub challenge: u8,
    pub block: u8,
}

impl Tuning {
    pub fn factor(&self, signal: &Signal) -> f32 {
        let by_code = self.weights.get(signal.code);
        let factor = by_code.or_else(|| self.weights.get(signal.family.name()));
        factor.copied().unwrap_or(1.0)
    }
}

impl Tiers {
    pub fn decision(self, risk: u8) -> Decision {
        match risk {
            risk if risk >= self.block => Decision::Block,
            risk if risk >= self.challenge => Decision::Challenge,
            risk if risk >= self.monitor => Decision::Monitor,
            _ => Decision::Allow,
        }
    }
}

impl Default for Tiers {
    fn default() -> Self {
        Self {
            monitor: 21,
            challenge: 51,
            block: 81,
        }
    }
}
