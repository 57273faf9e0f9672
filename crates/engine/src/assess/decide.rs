//! From findings to the policy's decision. A live call, a trial and a trace all come through here.

use kinesic_detect::{Decision, Facts, Reason, Tuning, Verdict};
use kinesic_policy::{Identity, Policy, Ruling, Selected};
use kinesic_wire::VisitRecords;

use super::Score;
use crate::record::{self, Header, RecordedFacts};

/// What a policy is applied to. A record keeps all of it.
pub struct Subject<'a> {
    pub header: &'a Header,
    pub records: &'a VisitRecords,
    pub facts: &'a RecordedFacts,
    pub token_error: Option<&'a str>,
    /// The baseline's risk and reasons, if it has finished learning.
    pub takeover: Option<(u8, Vec<Reason>)>,
}

pub struct Decided<'p> {
    pub selected: Selected<'p>,
    pub tuning: Tuning,
    /// With the tiers' decision, and with takeover counted in.
    pub verdict: Verdict,
    /// The same before takeover counted.
    pub bot_score: Score,
    /// What the takeover risk alone calls for.
    pub takeover_decision: Option<Decision>,
    pub ruling: Ruling,
    /// The mildest answer that the token allows.
    pub floor: Decision,
}

impl Subject<'_> {
    /// `weigh` gives the signals' verdict under the policy's weights and tiers.
    pub fn decide(self, policy: &Policy, weigh: impl FnOnce(&Tuning) -> Verdict) -> Decided<'_> {
        let header = self.header;
        let selected = policy.select(header.action.as_deref(), &self.identity());
        let tuning = selected.tuning();
        let mut verdict = weigh(&tuning);
        let bot_score = Score::of(&verdict);
        let takeover = self.takeover.filter(|_| policy.takeover().is_some());
        let facts = Facts {
            takeover_risk: takeover.as_ref().map(|(risk, _)| *risk),
            ..self.facts.for_detectors()
        };
        let takeover_decision =
            takeover.map(|(risk, reasons)| verdict.add_takeover(risk, reasons, tuning.tiers));
        let subject = kinesic_policy::Subject {
            verdict: &verdict,
            facts: &facts,
            action: header.action.as_deref(),
            account: header.account.as_deref(),
            ip: header.ip.as_ref().and_then(|ip| ip.parse().ok()),
            token_error: self.token_error,
        };
        Decided {
            ruling: selected.decide(&subject),
            floor: subject.floor(),
            selected,
            tuning,
            verdict,
            bot_score,
            takeover_decision,
        }
    }

    fn identity(&self) -> Identity<'_> {
        let device_key = record::environments(self.records).find_map(|it| it.device_key.as_ref());
        Identity {
            account: self.header.account.as_deref(),
            email: (self.facts.email.as_ref()).and_then(|email| email.canonical.as_deref()),
            device: device_key.and_then(|key| str::from_utf8(key).ok()),
            ip: self.header.ip.as_deref(),
            visit: self.facts.visit.as_ref().map(|visit| visit.0.as_slice()),
        }
    }
}

impl Decided<'_> {
    pub fn tier_decision(&self) -> Decision {
        self.verdict.decision
    }

    /// What is held against the visitor afterwards. A list or a rule can excuse a visitor, but only
    /// evidence can blame one, and shadow mode must leave the history that enforcing would.
    pub fn abuse_decision(&self) -> Decision {
        self.tier_decision().min(self.ruling.decision)
    }

    pub fn takeover_stops(&self) -> bool {
        self.takeover_decision.is_some_and(Decision::stops)
    }
}
