//! What a site learned after an assessment, and all that follows from it.

mod follow_up;

pub use follow_up::FollowUp;

use crate::Named;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Outcome {
    pub step_up: Option<StepUp>,
    pub label: Option<Label>,
    /// Of the latest report.
    pub time_unix_ms: u64,
}

impl Outcome {
    pub fn labelled(label: Label, time_unix_ms: u64) -> Self {
        Self {
            step_up: None,
            label: Some(label),
            time_unix_ms,
        }
    }

    /// Whether the visitor was shown to be the account's owner. A thief can pass a step-up too.
    pub fn confirms(self) -> bool {
        match self.label {
            Some(label) => label != Label::Fraud,
            None => self.step_up == Some(StepUp::Passed),
        }
    }
}

/// How the site's own check ended.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum StepUp {
    Passed,
    Failed,
    Abandoned,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Label {
    Fraud,
    Legitimate,
    /// Legitimate, and wrongly stopped.
    FalsePositive,
}

impl Label {
    /// The label for a visitor whom an operator takes for a person, or does not.
    pub fn of_review(approves: bool, was_stopped: bool) -> Self {
        match (approves, was_stopped) {
            (true, true) => Self::FalsePositive,
            (true, false) => Self::Legitimate,
            (false, _) => Self::Fraud,
        }
    }
}

impl Named for StepUp {
    const ALL: &[Self] = &[Self::Passed, Self::Failed, Self::Abandoned];

    fn name(self) -> &'static str {
        match self {
            Self::Passed => "passed",
            Self::Failed => "failed",
            Self::Abandoned => "abandoned",
        }
    }
}

impl Named for Label {
    const ALL: &[Self] = &[Self::Fraud, Self::Legitimate, Self::FalsePositive];

    fn name(self) -> &'static str {
        match self {
            Self::Fraud => "fraud",
            Self::Legitimate => "legitimate",
            Self::FalsePositive => "false_positive",
        }
    }
}
