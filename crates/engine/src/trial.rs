//! Tries a policy on stored assessments: what would it have decided?
//!
//! Shadow mode and proofs of work are left out on both sides: it compares what is to be done.

use kinesic_detect::{Decision, Family, Tuning, Verdict};
use kinesic_policy::Policy;
use kinesic_wire::VisitRecords;

use crate::AssessmentRecord;
use crate::assess::decide::{Decided, Subject};
use crate::record::Header;

#[derive(Default)]
pub struct Trial {
    pub tried: usize,
    /// How many of those were stopped at the time.
    pub stopped: usize,
    /// How many an earlier release stored, or have lost their address or records since. Not all of
    /// those could be tried.
    pub incomplete: usize,
    /// In the order in which the assessments were added.
    pub changes: Vec<Change>,
}

pub struct Change {
    pub assessment: Header,
    pub risk: u8,
    pub was: Decision,
    pub would_be: Decision,
    pub decided_by: String,
}

impl Trial {
    pub fn add(&mut self, record: &AssessmentRecord, draft: &Policy, in_force: &Policy) {
        let (visit, was) = (record.visit(), record.policy_decision);
        let is_complete = record.findings.is_some()
            && record.facts.ip.is_some() == record.header.ip.is_some()
            && record.token.valid == visit.is_some();
        let visit = visit.unwrap_or_default();
        self.incomplete += usize::from(!is_complete);
        // What it has lost may be what decided, and the draft must not be blamed for that.
        if !is_complete && !record.test && rerun(record, &visit, in_force).ruling.decision != was {
            return;
        }
        self.tried += 1;
        self.stopped += usize::from(was.stops());
        let Decided {
            verdict, ruling, ..
        } = rerun(record, &visit, draft);
        // A test site's answer is the same under every policy.
        if ruling.decision != was && !record.test {
            self.changes.push(Change {
                assessment: record.header.clone(),
                risk: verdict.risk,
                was,
                would_be: ruling.decision,
                decided_by: ruling.decided_by,
            });
        }
    }
}

impl Change {
    pub fn stops(&self) -> bool {
        self.would_be.stops() && !self.was.stops()
    }

    pub fn frees(&self) -> bool {
        self.was.stops() && !self.would_be.stops()
    }
}

fn rerun<'p>(record: &AssessmentRecord, visit: &VisitRecords, policy: &'p Policy) -> Decided<'p> {
    let (takeover_reasons, reasons) =
        (record.verdict.reasons.iter().cloned()).partition(|it| it.family == Family::Takeover);
    let takeover = record.takeover.as_ref();
    let subject = Subject {
        header: &record.header,
        records: visit,
        facts: &record.facts,
        token_error: record.token.error.as_deref(),
        takeover: takeover.and_then(|it| Some((it.risk?, takeover_reasons))),
    };
    subject.decide(policy, |tuning: &Tuning| match &record.findings {
        Some(findings) => findings.verdict(tuning),
        // With no findings to weigh again, the risk stands.
        None => {
            let risk = takeover.map_or(record.verdict.risk, |it| it.bot_risk);
            Verdict {
                risk,
                decision: tuning.tiers.decision(risk),
                reasons,
                families: record.verdict.families.clone(),
            }
        }
    })
}
