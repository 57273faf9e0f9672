//! The kinds of alert that a destination chooses among.

use crate::Named;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum AlertKind {
    HighRisk,
    Takeover,
    AccountState,
    ReviewDecided,
    AppealFiled,
    SignupSurge,
    BlockRateSpike,
    Drift,
    /// Sent on request, whatever a destination has chosen.
    Test,
}

impl AlertKind {
    pub fn choices() -> impl Iterator<Item = Self> {
        Self::ALL.iter().copied().filter(|kind| *kind != Self::Test)
    }

    /// Whether repeats share a message. What a workflow acts on case by case never does.
    pub fn is_grouped(self) -> bool {
        !matches!(self, Self::ReviewDecided | Self::AppealFiled | Self::Test)
    }

    pub fn title(self) -> &'static str {
        match self {
            Self::HighRisk => "High risk",
            Self::Takeover => "Account takeover",
            Self::AccountState => "Account state",
            Self::ReviewDecided => "Review decision",
            Self::AppealFiled => "Appeal",
            Self::SignupSurge => "Signup surge",
            Self::BlockRateSpike => "Block-rate spike",
            Self::Drift => "Drift",
            Self::Test => "Test",
        }
    }
}

impl Named for AlertKind {
    const ALL: &[Self] = &[
        Self::HighRisk,
        Self::Takeover,
        Self::AccountState,
        Self::ReviewDecided,
        Self::AppealFiled,
        Self::SignupSurge,
        Self::BlockRateSpike,
        Self::Drift,
        Self::Test,
    ];

    /// A webhook's `type`.
    fn name(self) -> &'static str {
        match self {
            Self::HighRisk => "assessment.high_risk",
            Self::Takeover => "account.takeover",
            Self::AccountState => "account.state_changed",
            Self::ReviewDecided => "review.decided",
            Self::AppealFiled => "appeal.filed",
            Self::SignupSurge => "site.signup_surge",
            Self::BlockRateSpike => "site.block_rate_spike",
            Self::Drift => "model.drift",
            Self::Test => "alert.test",
        }
    }
}
