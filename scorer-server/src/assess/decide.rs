//! From facts to the answer: the site's policy, the proof of work, and shadow mode, in that order.

use std::time::Duration;

use kinesic_detect::{Decision, Facts, Verdict, judge_with};
use kinesic_policy::{Identity, Selected, Subject, Variant};
use kinesic_store::{CaseKind, ShadowScore, Tallied};
use kinesic_wire::{OpenToken, Record};
use serde::Serialize;
use utoipa::ToSchema;

use super::takeover::{Compared, Takeover};
use super::token::{TokenError, TokenReport};
use super::work::{self, Work};
use super::{Case, Evidence, test_site};
use crate::http::Problem;
use crate::policies::InForce;
use crate::reviews;

/// The members of a reply that say what was decided, and by what.
#[derive(Serialize, ToSchema)]
pub struct Decided {
    #[serde(flatten)]
    pub verdict: Verdict,
    /// For the abuse history. A list or a rule can excuse a visitor, but only evidence can blame
    /// one, and shadow mode must leave the history that enforcing would.
    #[serde(skip)]
    pub blame: Decision,
    /// What the tiers alone give.
    #[serde(skip)]
    pub earned: Decision,
    /// What the policy ruled, before shadow mode or a proof of work softened it.
    #[serde(skip)]
    pub ruled: Decision,
    /// Null unless baselines are on, the request names an account, the token is valid and the
    /// verdict is not `degraded`.
    pub takeover: Option<Takeover>,
    /// The route tags of the rules that matched.
    pub tags: Vec<String>,
    /// Null unless a proof of work can lift this challenge, or did.
    pub work: Option<Work>,
    /// Null unless in shadow mode.
    pub shadow: Option<Shadow>,
    pub policy: Applied,
    /// The version of the model that judged.
    pub model: String,
    #[serde(skip)]
    pub shadow_score: Option<ShadowScore>,
    /// True for a test site.
    pub test: bool,
    /// Redis was down, or had lost some of the visit, so the verdict rests on less than usual.
    degraded: bool,
}

/// What would have been answered.
#[derive(Serialize, ToSchema)]
pub struct Shadow {
    /// The decision that would have been given.
    pub decision: Decision,
    /// The tags that would have been given.
    pub tags: Vec<String>,
}

#[derive(Serialize, ToSchema)]
#[schema(as = AppliedPolicy)]
pub struct Applied {
    /// The version of the policy that judged. 0 is the default.
    version: u32,
    /// The A/B test's name.
    experiment: Option<String>,
    /// The visitor's side of the A/B test.
    variant: Option<Variant>,
    /// What decided.
    decided_by: String,
    /// The names of all rules that matched.
    pub rules: Vec<String>,
}

impl Decided {
    pub fn tallied(&self, took: Duration) -> Tallied {
        let variant = self.policy.variant.map(|variant| match variant {
            Variant::A => "a".into(),
            Variant::B => "b".into(),
        });
        Tallied {
            took: Some(took),
            shadow: self.shadow.as_ref().map(|shadow| shadow.decision),
            variant: self.policy.experiment.clone().zip(variant),
        }
    }

    /// Shadow mode holds nobody, so it gives a reviewer nothing to do.
    pub fn review(&self) -> Option<CaseKind> {
        reviews::case_for(self.verdict.decision, &self.tags).filter(|_| self.shadow.is_none())
    }
}

impl Case<'_> {
    pub(super) async fn decide(
        &self,
        evidence: &Evidence,
        compared: Option<&Compared>,
        token: Option<&OpenToken>,
        report: &TokenReport,
    ) -> Result<Decided, Problem> {
        let in_force = self.state.policies.in_force(self.site.id);
        let action = (self.request.action.as_deref()).or(report.action.as_deref());
        let policy = self.select(&in_force, action, evidence, token);
        let (facts, models) = (&evidence.facts, self.state.models.of(self.site.id));
        let tuning = policy.tuning();
        let (mut verdict, shadow_score) =
            models.judge(|model| judge_with(&evidence.visit, facts, model, &tuning));
        let takeover = compared.map(|it| it.count(&mut verdict, tuning.tiers));
        let subject = Subject {
            verdict: &verdict,
            facts,
            action,
            account: self.request.account.as_deref(),
            ip: self.request.ip,
            token_error: report.error.map(TokenError::code),
        };
        let mut ruling = policy.decide(&subject);
        let earned = verdict.decision;
        let blame = earned.min(ruling.decision);
        let mut ruled = ruling.decision;
        // A thief can pay for a proof as easily as the owner.
        let work_may_lift = !takeover.as_ref().is_some_and(Takeover::stops);
        let (mut work, mut shadow) = (None, None);
        if let Some(always) = self.site.always {
            (ruling.decision, verdict.risk) = test_site::ruling(always, token.is_some());
            (ruled, ruling.decided_by) = (ruling.decision, "test_site".into());
        } else if policy.shadow() {
            shadow = Some(Shadow {
                decision: std::mem::replace(&mut ruling.decision, subject.floor()),
                tags: std::mem::take(&mut ruling.tags),
            });
        } else if let (Decision::Challenge, Some(factor), Some(action)) =
            (ruling.decision, policy.proof_of_work(), action)
            && work_may_lift
        {
            work = Some(self.work(token, action, work::cost(factor, facts)).await?);
        }
        // The proof is a cost, and no sign of a person: the site should still watch.
        if work.as_ref().is_some_and(|work| work.accepted) {
            (ruling.decision, ruling.decided_by) = (Decision::Monitor, "work".into());
        }
        verdict.decision = ruling.decision;
        Ok(Decided {
            verdict,
            blame,
            earned,
            ruled,
            takeover,
            tags: ruling.tags,
            work,
            shadow,
            policy: Applied {
                version: in_force.version,
                experiment: policy.variant.map(|(name, _)| name.into()),
                variant: policy.variant.map(|(_, variant)| variant),
                decided_by: ruling.decided_by,
                rules: ruling.rules,
            },
            model: models.in_force.version().into(),
            shadow_score,
            test: self.site.always.is_some(),
            degraded: self.is_degraded(facts),
        })
    }

    pub(super) fn is_degraded(&self, facts: &Facts) -> bool {
        facts.records_lost || self.state.redis.as_ref().is_some_and(|it| !it.is_up())
    }

    fn select<'p>(
        &self,
        in_force: &'p InForce,
        action: Option<&str>,
        evidence: &Evidence,
        token: Option<&OpenToken>,
    ) -> Selected<'p> {
        let ip = self.request.ip.map(|ip| ip.to_string());
        let device = evidence
            .visit
            .records
            .iter()
            .find_map(|record| match record {
                Record::Environment(page) => page.device_key.as_ref(),
                _ => None,
            });
        let identity = Identity {
            account: self.request.account.as_deref(),
            email: (evidence.facts.email.as_ref()).and_then(|email| email.canonical.as_deref()),
            device: device.and_then(|key| str::from_utf8(key).ok()),
            ip: ip.as_deref(),
            visit: token.map(|token| token.batch.ticket.visit.0.as_slice()),
        };
        in_force.policy.select(action, &identity)
    }
}
