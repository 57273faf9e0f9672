//! What a site is told.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Verdict {
    /// From 0 to 100.
    pub risk: u8,
    pub decision: Decision,
    /// Strongest first.
    pub reasons: Vec<Reason>,
    /// A family that had nothing to measure is left out.
    pub families: BTreeMap<Family, FamilyVerdict>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Decision {
    Allow,
    Monitor,
    Challenge,
    Block,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Reason {
    pub code: String,
    pub family: Family,
    pub message: String,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct FamilyVerdict {
    /// A log-likelihood ratio: above 0 speaks for a bot, below 0 for a person.
    pub evidence: f64,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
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
