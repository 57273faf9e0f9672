//! What a site learned after an assessment.

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Outcome {
    pub step_up: Option<StepUp>,
    pub label: Option<Label>,
    /// Of the latest report.
    pub time_unix_ms: u64,
}

impl Outcome {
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

/// One of a few values, each with a name that is both stored and public.
pub trait Named: Copy + 'static {
    const ALL: &[Self];

    fn name(self) -> &'static str;

    fn named(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|it| it.name() == name)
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
