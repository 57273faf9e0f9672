//! Sets a visit against its account's baseline.

use kinesic_detect::baseline::{Baseline, Comparison, Context, Coordinates, Observation};
use kinesic_detect::{Family, Reason};

use super::{Call, Decided};
use crate::AssessmentRecord;
use crate::baseline::BaselineEffect;
use crate::record::{RecordedFacts, Takeover};

pub struct Compared {
    observation: Observation,
    comparison: Comparison,
    visits: u32,
}

impl Call<'_> {
    /// `None` unless the site keeps baselines, and the token is valid and for a named account.
    pub(super) fn compare(&self, facts: &RecordedFacts) -> Option<Compared> {
        let (weights, visit) = (self.context.policy.takeover()?, self.visit?);
        self.request.account.as_ref()?;
        let transaction = facts.transaction.as_ref();
        let approver = (transaction.and_then(|it| it.approver.as_deref()))
            .map(|name| self.context.hasher.id(&["approver", name]));
        let place = facts.ip.as_ref().and_then(|ip| ip.location.as_ref());
        let context = Context {
            at_unix_ms: Some(self.context.now_unix_ms),
            action: &visit.token.action,
            network: self.facts.network.as_ref(),
            location: place.map(|place| Coordinates {
                latitude: place.latitude,
                longitude: place.longitude,
                accuracy_km: place.accuracy_km.map(f32::from),
            }),
            gps: self.request.location.map(Into::into),
            device: facts.device.as_ref().map(|device| device.id.as_bytes()),
            document_type: transaction.and_then(|it| it.document_type.as_deref()),
            approver: approver.as_deref(),
        };
        let records = &visit.records.records;
        let observation = Observation::after(&visit.earlier_tokens_ms, records, &context);
        let unlearned = Baseline::default();
        let baseline = visit.baseline.as_ref().unwrap_or(&unlearned);
        Some(Compared {
            comparison: baseline.compare(&observation, self.context.population, &weights),
            visits: baseline.visits(),
            observation,
        })
    }
}

impl Compared {
    /// The risk and its reasons. `None` while the baseline is still learning.
    pub fn finding(&self) -> Option<(u8, Vec<Reason>)> {
        let reasons = self.comparison.reasons.iter().map(|it| Reason {
            code: it.code.clone(),
            family: Family::Takeover,
            message: it.message.clone(),
        });
        Some((self.comparison.risk()?, reasons.collect()))
    }

    pub fn section(&self, decided: &Decided<'_>) -> Takeover {
        let parts = self.comparison.parts.iter();
        Takeover {
            risk: self.comparison.risk(),
            learning: self.comparison.learning,
            visits: self.visits,
            parts: (parts.map(|(part, it)| (*part, (it * 1000.0).round() / 1000.0))).collect(),
            bot_risk: decided.bot_score.risk,
        }
    }

    /// A list or a rule can let a stranger in, but cannot make them the owner.
    pub fn effect(self, decided: &Decided<'_>, record: &AssessmentRecord) -> BaselineEffect {
        let ruled = record.policy_decision;
        BaselineEffect {
            observation: self.observation,
            comparison: self.comparison,
            decision: decided
                .takeover_decision
                .map_or(ruled, |own| own.max(ruled)),
        }
    }
}
