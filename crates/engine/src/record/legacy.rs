//! The one reader of assessments that were stored as the JSON of their reply, up to database 20.

use std::collections::BTreeMap;

use kinesic_detect::facts::Transaction;
use kinesic_detect::{Decision, Family, FamilyVerdict, Reason, Verdict};
use serde::Deserialize;

use super::{AppliedPolicy, AssessmentRecord, Header, RecordError, RecordedFacts};
use super::{Shadow, Takeover, TokenReport, Work};

/// The earliest replies lack most members.
#[derive(Default, Deserialize)]
#[serde(default)]
struct Reply {
    risk: u8,
    decision: Option<Decision>,
    reasons: Vec<Reason>,
    families: BTreeMap<Family, FamilyVerdict>,
    takeover: Option<Takeover>,
    tags: Vec<String>,
    work: Option<Work>,
    shadow: Option<Shadow>,
    policy: AppliedPolicy,
    test: bool,
    degraded: bool,
    token: TokenReport,
    facts: RecordedFacts,
    transaction: Option<Transaction>,
}

impl AssessmentRecord {
    /// The record has all that the reply had, and so no findings.
    pub fn from_reply(json: &str) -> Result<Self, RecordError> {
        let reply: Reply = serde_json::from_str(json)?;
        let decision = reply.decision.unwrap_or(Decision::Allow);
        Ok(Self {
            header: Header::default(),
            behaviour: Vec::new(),
            token: reply.token,
            facts: RecordedFacts {
                transaction: reply.transaction,
                ..reply.facts
            },
            findings: None,
            takeover: reply.takeover,
            tier_decision: None,
            policy_decision: match (&reply.shadow, &reply.work) {
                (Some(shadow), _) => shadow.decision,
                (_, Some(_)) => Decision::Challenge,
                _ => decision,
            },
            policy: reply.policy,
            shadow: reply.shadow,
            work: reply.work,
            verdict: Verdict {
                risk: reply.risk,
                decision,
                reasons: reply.reasons,
                families: reply.families,
            },
            tags: reply.tags,
            test: reply.test,
            degraded: reply.degraded,
        })
    }
}
