//! An assessment as it is stored. Replies, evidence, the dashboard and the trial are views of it.
//!
//! The members' names are a stored format. A new member needs a default for the rows that lack it.

mod facts;
mod legacy;
mod sections;

use kinesic_detect::{Decision, Findings, Verdict};
use kinesic_wire::record::Environment;
use kinesic_wire::{Record, SiteId, VisitRecords};
use serde::{Deserialize, Serialize};

pub use facts::{DeviceId, LinkCount, RecordedFacts, Velocity};
pub use sections::{AppliedPolicy, Shadow, Takeover, TokenReport, Work, WorkError};

/// Comes before the version. UTF-8 has no such byte, so no reply of an earlier release begins with it.
const MARK: u8 = 0xfe;
const VERSION: u8 = 1;

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct AssessmentRecord {
    #[serde(skip)]
    pub header: Header,
    /// An encoded [`VisitRecords`], which has a column and a lifetime of its own.
    #[serde(skip)]
    pub behaviour: Vec<u8>,
    pub token: TokenReport,
    pub facts: RecordedFacts,
    /// `None` if an earlier release made the assessment.
    pub findings: Option<Findings>,
    pub takeover: Option<Takeover>,
    /// What the tiers alone gave. `None` if an earlier release made the assessment.
    pub tier_decision: Option<Decision>,
    /// What the lists and rules made of that, before shadow mode or a proof of work softened it.
    pub policy_decision: Decision,
    pub policy: AppliedPolicy,
    pub shadow: Option<Shadow>,
    pub work: Option<Work>,
    /// With the decision that was given.
    pub verdict: Verdict,
    pub tags: Vec<String>,
    /// The site is a test site.
    pub test: bool,
    /// Redis was down, or had lost some of the visit.
    pub degraded: bool,
}

/// What an assessment is found and listed by. Each member has a column of its own.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Header {
    pub site: SiteId,
    pub id: String,
    pub time_unix_ms: u64,
    /// The request's, or else the token's.
    pub action: Option<String>,
    /// The only copy of the address, so that it can expire before the rest.
    pub ip: Option<String>,
    pub email: Option<String>,
    pub account: Option<String>,
    /// The version of the model that judged.
    pub model: String,
}

#[derive(Debug, thiserror::Error)]
pub enum RecordError {
    #[error("the assessment has format version {0}, and this Kinesic reads version {VERSION}")]
    Newer(u8),
    #[error("the assessment cannot be read: {0}")]
    Damaged(#[from] serde_json::Error),
}

impl AssessmentRecord {
    /// Without the header and the behaviour.
    pub fn encode(&self) -> Result<Vec<u8>, RecordError> {
        let mut bytes = vec![MARK, VERSION];
        serde_json::to_writer(&mut bytes, self)?;
        Ok(bytes)
    }

    /// `None` for bytes that are no record: see [`AssessmentRecord::from_reply`].
    pub fn decode(bytes: &[u8]) -> Option<Result<Self, RecordError>> {
        match bytes {
            [MARK, VERSION, json @ ..] => Some(serde_json::from_slice(json).map_err(Into::into)),
            [MARK, version, ..] => Some(Err(RecordError::Newer(*version))),
            _ => None,
        }
    }

    /// `None` if the token was refused, or the records have expired.
    pub fn visit(&self) -> Option<VisitRecords> {
        let visit = VisitRecords::decode(&self.behaviour).ok()?;
        (visit != VisitRecords::default()).then_some(visit)
    }

    /// The account and the mailbox. Visits that share either are one person's.
    pub fn owners(&self) -> Vec<String> {
        let mailbox = (self.facts.email.as_ref()).and_then(|email| email.canonical.as_ref());
        let mailbox = mailbox.or(self.header.email.as_ref());
        self.header.account.iter().chain(mailbox).cloned().collect()
    }
}

impl Default for Header {
    fn default() -> Self {
        Self {
            site: SiteId(0),
            id: String::new(),
            time_unix_ms: 0,
            action: None,
            ip: None,
            email: None,
            account: None,
            model: String::new(),
        }
    }
}

/// The browser as it was at each time that the collector looked, oldest first.
pub(crate) fn environments(visit: &VisitRecords) -> impl DoubleEndedIterator<Item = &Environment> {
    visit.records.iter().filter_map(|record| match record {
        Record::Environment(environment) => Some(&**environment),
        _ => None,
    })
}
