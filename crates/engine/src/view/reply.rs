//! An assessment and its outcome as the API gives them.

use kinesic_address::EmailFacts;
use kinesic_detect::Verdict;
use kinesic_detect::facts::Transaction;
use kinesic_wire::Record;
use serde::Serialize;
use serde_json::{Value, json};

use super::rfc3339;
use crate::record::{AppliedPolicy, DeviceId, LinkCount, Shadow, Takeover, TokenReport};
use crate::record::{Velocity, Work};
#[cfg(feature = "openapi")]
use crate::request::schema;
use crate::{AssessmentRecord, Named, outcome};

#[derive(Serialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
pub struct Assessed<'a> {
    /// For `GET /v1/assessments/{id}`.
    id: &'a str,
    #[serde(flatten)]
    #[cfg_attr(feature = "openapi", schema(value_type = Decided))]
    decided: Decided<'a>,
    token: &'a TokenReport,
    facts: SignupFacts<'a>,
    /// As sent, with the currency in capitals.
    transaction: Option<&'a Transaction>,
    /// The path of the signed evidence document. Null without a `transaction`.
    evidence: Option<String>,
}

/// The members of a reply that say what was decided, and by what.
#[derive(Serialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
struct Decided<'a> {
    #[serde(flatten)]
    #[cfg_attr(feature = "openapi", schema(value_type = Verdict))]
    verdict: &'a Verdict,
    /// Null unless baselines are on, the request names an account, the token is valid and the
    /// verdict is not `degraded`.
    takeover: Option<&'a Takeover>,
    /// The route tags of the rules that matched.
    tags: &'a [String],
    /// Null unless a proof of work can lift this challenge, or did.
    work: Option<&'a Work>,
    /// Null unless in shadow mode.
    shadow: Option<&'a Shadow>,
    policy: &'a AppliedPolicy,
    /// The version of the model that judged.
    model: &'a str,
    /// True for a test site.
    test: bool,
    /// Redis was down, or had lost some of the visit, so the verdict rests on less than usual.
    degraded: bool,
}

#[derive(Serialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
struct SignupFacts<'a> {
    /// As from `/v1/lookup`. Null if the field was absent.
    #[cfg_attr(feature = "openapi", schema(value_type = Option<kinesic_address::IpFacts>))]
    ip: Option<Value>,
    /// As from `/v1/lookup`. Null if the field was absent.
    email: Option<&'a EmailFacts>,
    /// Null for a refused token, or a browser that told too little.
    device: Option<&'a DeviceId>,
    /// One for each key.
    links: &'a [LinkCount],
    /// The accounts of the last `hour`, `day` and `week`, this one included, for each of `site`,
    /// `ip`, `subnet`, `asn`, `device`, `user_agent`, `mailbox` and `email_domain` that is known.
    /// Null for a refused token.
    #[cfg_attr(feature = "openapi", schema(value_type = Option<BTreeMap<String, kinesic_detect::facts::Tally>>))]
    velocity: Option<&'a Velocity>,
}

#[derive(Serialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
pub struct StoredAssessment<'a> {
    #[serde(flatten)]
    #[cfg_attr(feature = "openapi", schema(value_type = Assessed))]
    assessed: Assessed<'a>,
    /// RFC 3339, in UTC.
    #[cfg_attr(feature = "openapi", schema(format = DateTime))]
    time: String,
    /// The request's, or else the token's.
    action: Option<&'a str>,
    /// As sent, in its canonical form. Null once it expires.
    ip: Option<&'a str>,
    /// As sent.
    email: Option<&'a str>,
    /// As sent.
    account: Option<&'a str>,
    /// What you reported.
    outcome: Option<Outcome>,
    /// What was judged. Each has one key, its kind: `{"click": {…}}`. Empty for a refused token, and once they expire.
    #[cfg_attr(feature = "openapi", schema(value_type = Vec<Object>))]
    records: Vec<Record>,
    /// False if records were lost or thinned away, or the token was refused.
    records_complete: bool,
}

/// An outcome as JSON.
#[derive(Serialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
pub struct Outcome {
    /// How your own check ended.
    #[cfg_attr(feature = "openapi", schema(value_type = Option<schema::StepUp>))]
    step_up: Option<&'static str>,
    /// What the visitor turned out to be.
    #[cfg_attr(feature = "openapi", schema(value_type = Option<schema::Label>))]
    label: Option<&'static str>,
    /// Of the latest report.
    #[cfg_attr(feature = "openapi", schema(format = DateTime))]
    time: String,
}

impl<'a> From<&'a AssessmentRecord> for Assessed<'a> {
    fn from(record: &'a AssessmentRecord) -> Self {
        let (header, facts) = (&record.header, &record.facts);
        let with_address = |ip| {
            let mut ip = json!(ip);
            (ip.get_mut("address").into_iter()).for_each(|it| *it = json!(header.ip));
            ip
        };
        let evidence = |_| format!("/v1/assessments/{}/evidence", header.id);
        Self {
            id: &header.id,
            decided: Decided {
                verdict: &record.verdict,
                takeover: record.takeover.as_ref(),
                tags: &record.tags,
                work: record.work.as_ref(),
                shadow: record.shadow.as_ref(),
                policy: &record.policy,
                model: &header.model,
                test: record.test,
                degraded: record.degraded,
            },
            token: &record.token,
            facts: SignupFacts {
                ip: facts.ip.as_ref().map(with_address),
                email: facts.email.as_ref(),
                device: facts.device.as_ref(),
                links: &facts.links,
                velocity: facts.velocity.as_ref(),
            },
            transaction: facts.transaction.as_ref(),
            evidence: facts.transaction.as_ref().map(evidence),
        }
    }
}

impl<'a> StoredAssessment<'a> {
    pub fn new(record: &'a AssessmentRecord, outcome: Option<outcome::Outcome>) -> Self {
        let (header, visit) = (&record.header, record.visit().unwrap_or_default());
        Self {
            assessed: record.into(),
            time: rfc3339(header.time_unix_ms),
            action: header.action.as_deref(),
            ip: header.ip.as_deref(),
            email: header.email.as_deref(),
            account: header.account.as_deref(),
            outcome: outcome.map(Into::into),
            records: visit.records,
            records_complete: visit.complete,
        }
    }
}

impl From<outcome::Outcome> for Outcome {
    fn from(outcome: outcome::Outcome) -> Self {
        Self {
            step_up: outcome.step_up.map(Named::name),
            label: outcome.label.map(Named::name),
            time: rfc3339(outcome.time_unix_ms),
        }
    }
}
