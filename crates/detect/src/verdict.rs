//! What a site is told.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::Tiers;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
pub struct Verdict {
    /// From 0 to 100.
    #[cfg_attr(feature = "openapi", schema(maximum = 100))]
    pub risk: u8,
    /// By default 0-20 is `allow`, 21-50 `monitor`, 51-80 `challenge` and 81-100 `block`.
    pub decision: Decision,
    /// The findings, strongest first.
    pub reasons: Vec<Reason>,
    /// Each family that had something to measure.
    pub families: BTreeMap<Family, FamilyVerdict>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
#[serde(rename_all = "snake_case")]
pub enum Decision {
    Allow,
    Monitor,
    Challenge,
    Block,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
pub struct Reason {
    /// Stable.
    pub code: String,
    /// The family of the signal that found it.
    pub family: Family,
    /// In words, which may change.
    pub message: String,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
pub struct FamilyVerdict {
    /// A log-likelihood ratio: above 0 speaks for a bot, below 0 for a person.
    pub evidence: f64,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
#[serde(rename_all = "snake_case")]
pub enum Family {
    Pointer,
    Typing,
    InputMethod,
    Form,
    Browser,
    Integrity,
    Network,
    Email,
    Velocity,
    Takeover,
    Campaign,
}

impl Verdict {
    /// Counts how unlike the account's owner the visit is, and returns what that alone calls for.
    /// It never blocks: an owner with a hurt hand must have a way through.
    pub fn add_takeover(&mut self, risk: u8, reasons: Vec<Reason>, tiers: Tiers) -> Decision {
        let decision = tiers.decision(risk).min(Decision::Challenge);
        let place = if risk > self.risk {
            0
        } else {
            self.reasons.len()
        };
        self.reasons.splice(place..place, reasons);
        self.risk = self.risk.max(risk.min(tiers.block.saturating_sub(1)));
        self.decision = self.decision.max(decision);
        decision
    }
}

impl Decision {
    pub fn named(name: &str) -> Option<Self> {
        let all = [Self::Allow, Self::Monitor, Self::Challenge, Self::Block];
        all.into_iter().find(|decision| decision.name() == name)
    }

    pub fn stops(self) -> bool {
        self >= Self::Challenge
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Allow => "allow",
            Self::Monitor => "monitor",
            Self::Challenge => "challenge",
            Self::Block => "block",
        }
    }
}

impl Family {
    pub fn name(self) -> &'static str {
        match self {
            Self::Pointer => "pointer",
            Self::Typing => "typing",
            Self::InputMethod => "input_method",
            Self::Form => "form",
            Self::Browser => "browser",
            Self::Integrity => "integrity",
            Self::Network => "network",
            Self::Email => "email",
            Self::Velocity => "velocity",
            Self::Takeover => "takeover",
            Self::Campaign => "campaign",
        }
    }

    /// Whether the family asks how a hand moved. Only such evidence can be offset by moving well.
    pub fn is_behavioural(self) -> bool {
        matches!(
            self,
            Self::Pointer | Self::Typing | Self::InputMethod | Self::Form
        )
    }
}
