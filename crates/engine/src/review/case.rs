//! The review queue's cases.

use kinesic_detect::account::Settings;
use kinesic_wire::SiteId;

use crate::Named;
use crate::outcome::Label;

pub type OperatorId = u64;

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct ReviewCase {
    pub site: SiteId,
    /// The assessment's, unless the case is an account's.
    pub id: String,
    pub kind: CaseKind,
    /// The account whose case it is.
    pub account: Option<String>,
    /// An appeal opens a case anew.
    pub opened_unix_ms: u64,
    pub closing: Option<Closing>,
}

/// In the order of the queue: first those in which somebody is waiting.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum CaseKind {
    Appeal,
    Held,
    Account,
    Challenged,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Closing {
    pub status: CaseStatus,
    pub by: ClosedBy,
    pub operator: Option<OperatorId>,
    pub time_unix_ms: u64,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum CaseStatus {
    Approved,
    Rejected,
    /// Closed with no decision.
    Lapsed,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum ClosedBy {
    Review,
    StepUp,
    /// One that the site reported.
    Label,
    /// The account left the state `review`.
    Account,
    Age,
}

/// A reviewer's decision.
#[derive(Debug, Clone)]
pub struct Review<'a> {
    pub operator: OperatorId,
    /// `fraud` rejects, and the others approve. An account becomes `suspended` or `trusted`.
    pub label: Label,
    pub note: Option<&'a str>,
    /// For the alert: the account that the assessment names, and its tags.
    pub account: Option<String>,
    pub tags: Vec<String>,
    pub settings: &'a Settings,
    pub time_unix_ms: u64,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Note {
    /// `None` for the message of an appeal.
    pub operator: Option<OperatorId>,
    pub time_unix_ms: u64,
    pub text: String,
}

impl Closing {
    /// With no operator.
    pub fn new(status: CaseStatus, by: ClosedBy, time_unix_ms: u64) -> Self {
        Self {
            status,
            by,
            operator: None,
            time_unix_ms,
        }
    }
}

impl From<Label> for CaseStatus {
    fn from(label: Label) -> Self {
        match label {
            Label::Fraud => Self::Rejected,
            Label::Legitimate | Label::FalsePositive => Self::Approved,
        }
    }
}

impl Named for CaseKind {
    const ALL: &[Self] = &[Self::Appeal, Self::Held, Self::Account, Self::Challenged];

    fn name(self) -> &'static str {
        match self {
            Self::Appeal => "appeal",
            Self::Held => "held",
            Self::Account => "account",
            Self::Challenged => "challenged",
        }
    }
}

impl Named for CaseStatus {
    const ALL: &[Self] = &[Self::Approved, Self::Rejected, Self::Lapsed];

    fn name(self) -> &'static str {
        match self {
            Self::Approved => "approved",
            Self::Rejected => "rejected",
            Self::Lapsed => "lapsed",
        }
    }
}

impl Named for ClosedBy {
    const ALL: &[Self] = &[
        Self::Review,
        Self::StepUp,
        Self::Label,
        Self::Account,
        Self::Age,
    ];

    fn name(self) -> &'static str {
        match self {
            Self::Review => "review",
            Self::StepUp => "step_up",
            Self::Label => "label",
            Self::Account => "account",
            Self::Age => "age",
        }
    }
}
