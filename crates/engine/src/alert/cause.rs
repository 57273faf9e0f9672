//! What each kind of alert says. The fields are public JSON, listed in docs/alerts.md.
//!
//! They leave the scorer, so none may hold an email address, an IP address
//! or free text. A receiver fetches those by the assessment's id.

use kinesic_detect::Decision;
use serde::Serialize;

use super::AlertKind;
use crate::Named;
use crate::record::Shadow;

const HOUR_MS: u64 = 3_600_000;

#[derive(Debug, Clone, PartialEq, Serialize)]
#[serde(untagged)]
pub enum AlertCause {
    HighRisk {
        assessment: String,
        action: Option<String>,
        account: Option<String>,
        risk: u8,
        decision: Decision,
        /// Codes, strongest first.
        reasons: Vec<String>,
        tags: Vec<String>,
        rules: Vec<String>,
        token_error: Option<String>,
        shadow: Option<Shadow>,
    },
    Takeover {
        account: String,
        assessment: Option<String>,
        /// From 0 to 1: how unlike the account's baseline the visit is.
        takeover: Option<f64>,
        reasons: Vec<String>,
        tags: Vec<String>,
    },
    AccountState {
        account: String,
        from: String,
        to: String,
        reasons: Vec<String>,
    },
    ReviewDecided {
        /// `None` for an account's own case.
        assessment: Option<String>,
        account: Option<String>,
        approved: bool,
        /// Whether it answers an appeal.
        appealed: bool,
        tags: Vec<String>,
    },
    AppealFiled {
        assessment: String,
        account: Option<String>,
    },
    SignupSurge {
        action: Option<String>,
        last_hour: u32,
        usual_hour: f64,
    },
    BlockRateSpike {
        minutes: u64,
        assessed: u64,
        blocked: u64,
        usual_rate: f64,
    },
    Drift {
        model: String,
        /// What has moved.
        input: String,
        distance: f64,
        threshold: f64,
    },
    Test {},
}

impl AlertCause {
    pub fn kind(&self) -> AlertKind {
        match self {
            Self::HighRisk { .. } => AlertKind::HighRisk,
            Self::Takeover { .. } => AlertKind::Takeover,
            Self::AccountState { .. } => AlertKind::AccountState,
            Self::ReviewDecided { .. } => AlertKind::ReviewDecided,
            Self::AppealFiled { .. } => AlertKind::AppealFiled,
            Self::SignupSurge { .. } => AlertKind::SignupSurge,
            Self::BlockRateSpike { .. } => AlertKind::BlockRateSpike,
            Self::Drift { .. } => AlertKind::Drift,
            Self::Test {} => AlertKind::Test,
        }
    }

    /// One sentence, for a mail or a chat message. What others wrote is quoted and escaped.
    pub fn summary(&self) -> String {
        match self {
            Self::HighRisk {
                assessment,
                risk,
                decision,
                ..
            } => format!(
                "Assessment {assessment} has risk {risk}: {}.",
                decision.name()
            ),
            Self::Takeover { account, .. } => {
                format!("Account {account:?} may have been taken over.")
            }
            Self::AccountState {
                account, from, to, ..
            } => format!("Account {account:?} went from {from} to {to}."),
            Self::ReviewDecided {
                assessment,
                account,
                approved,
                ..
            } => {
                let done = if *approved { "approved" } else { "rejected" };
                let account = account.as_deref().unwrap_or_default();
                match assessment {
                    Some(id) => format!("Assessment {id} was reviewed and {done}."),
                    None => format!("Account {account:?} was reviewed and {done}."),
                }
            }
            Self::AppealFiled { assessment, .. } => {
                format!("Assessment {assessment} was appealed.")
            }
            Self::SignupSurge {
                last_hour,
                usual_hour,
                ..
            } => format!("{last_hour} accounts in the last hour; {usual_hour:.1} is usual."),
            Self::BlockRateSpike {
                minutes,
                assessed,
                blocked,
                usual_rate,
            } => format!(
                "{blocked} of {assessed} were blocked in {minutes} minutes; {:.1}% is usual.",
                usual_rate * 100.0
            ),
            Self::Drift { model, input, .. } => {
                format!("{input:?} has drifted from what is usual under model {model}.")
            }
            Self::Test {} => "This destination gets alerts from Kinesic.".into(),
        }
    }

    /// Erasing this account erases the alert.
    pub fn account(&self) -> Option<&str> {
        match self {
            Self::HighRisk { account, .. }
            | Self::ReviewDecided { account, .. }
            | Self::AppealFiled { account, .. } => account.as_deref(),
            Self::Takeover { account, .. } | Self::AccountState { account, .. } => Some(account),
            _ => None,
        }
    }

    /// What a destination's threshold is held against. A tag asks for routing, so it passes any.
    pub fn level(&self) -> Decision {
        let (decision, tags) = match self {
            Self::HighRisk {
                shadow: Some(Shadow { decision, tags }),
                ..
            }
            | Self::HighRisk { decision, tags, .. } => (*decision, tags),
            _ => return Decision::Block,
        };
        match tags.is_empty() {
            true => decision,
            false => Decision::Block,
        }
    }

    /// For what lasts, and so is noticed again and again: its name, and how long to say no more.
    pub fn condition(&self) -> Option<(String, u64)> {
        let (subject, quiet_ms) = match self {
            Self::SignupSurge { action, .. } => (action.as_deref().unwrap_or_default(), HOUR_MS),
            Self::BlockRateSpike { .. } => ("", HOUR_MS),
            Self::Drift { input, .. } => (input.as_str(), 24 * HOUR_MS),
            _ => return None,
        };
        Some((format!("{} {subject}", self.kind().name()), quiet_ms))
    }
}
