//! Sets a visit against its account's baseline.

use std::collections::BTreeMap;

use kinesic_detect::baseline::{Comparison, Context, Coordinates, Observation, Part};
use kinesic_detect::{Decision, Family, Reason, Tiers, Verdict};
use kinesic_store::{AlertCause, BaselineEffect, population};
use kinesic_wire::OpenToken;
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::decide::Decided;
use super::signup::Signup;
use super::{Case, Evidence};
use crate::http::Problem;

pub struct Compared {
    observation: Observation,
    comparison: Comparison,
    visits: u32,
}

/// The reply's `takeover`.
#[derive(Serialize, Deserialize, ToSchema)]
pub struct Takeover {
    /// From 0 to 100: how unlike the account's owner the visit is. Null while still learning.
    #[schema(maximum = 100)]
    pub risk: Option<u8>,
    /// The baseline is still learning, and counts for nothing.
    pub learning: bool,
    /// How many visits the baseline had learned before this one.
    visits: u32,
    /// The anomaly, from 0 to 1, of each part that had data.
    #[schema(value_type = BTreeMap<String, f64>)]
    pub parts: BTreeMap<Part, f64>,
    /// The visit's `risk` without takeover.
    pub bot_risk: u8,
    /// What the takeover risk alone calls for.
    #[serde(skip)]
    decision: Option<Decision>,
    /// The takeover risk would block, if it could.
    #[serde(skip)]
    is_grave: bool,
}

impl Case<'_> {
    /// `None` unless the site keeps baselines, and this visit is a whole one of a named account.
    pub(super) async fn compare(
        &self,
        token: Option<&OpenToken>,
        evidence: &Evidence,
        signup: &Signup<'_>,
    ) -> Result<Option<Compared>, Problem> {
        let (request, site) = (self.request, self.site.id);
        let weights = self.state.policies.in_force(site).policy.takeover();
        let (Some(weights), Some(account), Some(token)) = (weights, &request.account, token) else {
            return Ok(None);
        };
        if self.is_degraded(&evidence.facts) {
            return Ok(None);
        }
        let transaction = request.transaction.as_ref();
        let approver = (transaction.and_then(|it| it.approver.as_deref()))
            .map(|name| self.state.hasher.of_site(site).id(&["approver", name]));
        let context = Context {
            at_unix_ms: Some(self.now_unix_ms),
            action: &token.action,
            network: evidence.facts.network.as_ref(),
            location: signup.location().map(|place| Coordinates {
                latitude: place.latitude,
                longitude: place.longitude,
                accuracy_km: place.accuracy_km.map(f32::from),
            }),
            gps: request.location,
            device: signup.device_id().map(str::as_bytes),
            document_type: transaction.and_then(|it| it.document_type.as_deref()),
            approver: approver.as_deref(),
        };
        let spent_ms = &evidence.facts.earlier_tokens_ms;
        let observation = Observation::after(spent_ms, &evidence.visit.records, &context);
        let stored = self.state.store.baseline(site, account).await?;
        let baseline = stored.unwrap_or_default().baseline;
        Ok(Some(Compared {
            comparison: baseline.compare(&observation, population()?, &weights),
            visits: baseline.visits(),
            observation,
        }))
    }

    pub(super) fn takeover_alert(&self, decided: &Decided) -> Option<AlertCause> {
        let takeover = decided.takeover.as_ref().filter(|it| it.stops())?;
        let reasons = (decided.verdict.reasons.iter()).filter(|it| it.family == Family::Takeover);
        let tags = decided.shadow.as_ref().map_or(&decided.tags, |it| &it.tags);
        Some(AlertCause::Takeover {
            account: self.request.account.clone()?,
            assessment: Some(self.id.clone()),
            takeover: takeover.risk.map(|risk| f64::from(risk) / 100.0),
            reasons: reasons.map(|it| it.code.clone()).collect(),
            tags: tags.clone(),
        })
    }
}

impl Compared {
    pub fn risk(&self) -> Option<u8> {
        self.comparison.risk()
    }

    /// Adds the risk and the reasons to the verdict.
    pub fn count(&self, verdict: &mut Verdict, tiers: Tiers) -> Takeover {
        let (risk, bot_risk) = (self.risk(), verdict.risk);
        let reasons = self.comparison.reasons.iter().map(|it| Reason {
            code: it.code.clone(),
            family: Family::Takeover,
            message: it.message.clone(),
        });
        let rounded = |(part, it): (&Part, &f64)| (*part, (it * 1000.0).round() / 1000.0);
        Takeover {
            risk,
            learning: self.comparison.learning,
            visits: self.visits,
            parts: self.comparison.parts.iter().map(rounded).collect(),
            bot_risk,
            decision: risk.map(|risk| verdict.add_takeover(risk, reasons.collect(), tiers)),
            is_grave: risk.is_some_and(|risk| risk >= tiers.block),
        }
    }

    /// A list or a rule can let a stranger in, but cannot make them the owner.
    pub fn effect(self, decided: &Decided) -> BaselineEffect {
        let own = decided.takeover.as_ref().and_then(|it| it.decision);
        BaselineEffect {
            observation: self.observation,
            comparison: self.comparison,
            decision: own.map_or(decided.ruled, |own| own.max(decided.ruled)),
        }
    }
}

impl Takeover {
    pub fn stops(&self) -> bool {
        self.decision.is_some_and(Decision::stops)
    }
}

impl Decided {
    /// A stranger who was stopped has taken nothing, and must not cost the owner the account.
    pub(super) fn lets_a_stranger_in(&self) -> bool {
        let is_stranger = self.takeover.as_ref().is_some_and(|it| it.is_grave);
        is_stranger && !self.ruled.stops() && self.shadow.is_none() && !self.test
    }
}
