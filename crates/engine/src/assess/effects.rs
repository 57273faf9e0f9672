//! What follows from a verdict. It is committed with the assessment, or not at all.

use std::time::Duration;

use kinesic_detect::campaigns::Arrival;
use kinesic_detect::{Decision, Verdict};
use kinesic_policy::Variant;
use kinesic_wire::record::TabId;

use super::{Call, Decided};
use crate::AssessmentRecord;
use crate::account::AccountEffect;
use crate::alert::Alert;
use crate::baseline::BaselineEffect;
use crate::review::{self, CaseKind};
use crate::tab::{self, TabChange};
use crate::token::Spend;
use crate::velocity::Sighting;

#[derive(Debug, Clone, Default)]
pub struct Effects {
    pub spend: Option<Spend>,
    pub proof: Option<SpentProof>,
    /// The visitor's entry in the site's abuse history. The counters learn of it after the commit.
    pub abuse: Option<Sighting>,
    pub alerts: Vec<Alert>,
    pub tallied: Tallied,
    /// The case to open in the review queue.
    pub review: Option<CaseKind>,
    pub shadow_score: Option<ShadowScore>,
    pub account: Option<AccountEffect>,
    pub baseline: Option<BaselineEffect>,
    /// What the site's memory needs of this visit after a restart.
    pub remembered: Option<Arrival>,
    pub tab: Option<(TabId, TabChange)>,
    /// The [`crate::view::evidence::claims`], once the caller has signed them.
    pub evidence: Option<String>,
}

/// A proof of work that lifted a challenge.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct SpentProof {
    pub puzzle: [u8; 16],
    /// Until then the puzzle must be remembered.
    pub expires_unix_ms: u64,
}

/// What is counted of a verdict beyond its stored columns.
#[derive(Debug, Clone, Default)]
pub struct Tallied {
    /// From the parsed request to the verdict.
    pub took: Option<Duration>,
    /// What shadow mode would have answered.
    pub shadow: Option<Decision>,
    /// The A/B test's name and the visitor's variant.
    pub variant: Option<(String, String)>,
}

/// What two models made of one visit, by the policy's weights and tiers, before its rules.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct ShadowScore {
    pub model: String,
    pub shadow: Score,
    pub in_force: Score,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Score {
    pub risk: u8,
    pub stops: bool,
}

impl Call<'_> {
    pub(super) fn effects(&self, decided: &Decided<'_>, record: &AssessmentRecord) -> Effects {
        let is_abuse = decided.abuse_decision() == Decision::Block;
        let abuser = self.visit.map(|visit| &visit.counts.as_abuser);
        let variant = record.policy.variant.map(|variant| match variant {
            Variant::A => "a".into(),
            Variant::B => "b".into(),
        });
        Effects {
            spend: self.visit.map(|visit| Spend {
                sightings: vec![visit.counts.sighting.clone()],
                ..Spend::of(&visit.token, visit.earlier_tokens_ms.len())
            }),
            abuse: abuser.filter(|it| is_abuse && !it.keys.is_empty()).cloned(),
            alerts: self.alerts(decided, record),
            tallied: Tallied {
                took: None,
                shadow: record.shadow.as_ref().map(|shadow| shadow.decision),
                variant: record.policy.experiment.clone().zip(variant),
            },
            review: review::case_for(record),
            account: self.account_effect(decided, record),
            remembered: (self.visit.filter(|it| it.look_up.remembered))
                .and_then(|it| it.arrival.clone()),
            tab: self.tab_change(record.verdict.decision),
            ..Effects::default()
        }
    }

    fn tab_change(&self, decision: Decision) -> Option<(TabId, TabChange)> {
        let (visit, account) = (self.visit?, self.request.account.as_ref()?);
        let (tie, now_unix_ms) = (visit.tab_tie.as_ref(), self.context.now_unix_ms);
        tab::of(&visit.records).zip(tab::after_assessment(tie, account, decision, now_unix_ms))
    }
}

impl Score {
    pub(super) fn of(verdict: &Verdict) -> Self {
        Self {
            risk: verdict.risk,
            stops: verdict.decision.stops(),
        }
    }
}
