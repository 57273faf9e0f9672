//! Adds the signals' evidence up to a verdict.
//!
//! Evidence is a log-likelihood ratio, bot against person. It is summed inside each family with
//! fitted weights, then across families. The rest of this file keeps people from being stopped.

use std::collections::BTreeMap;

use crate::signals::{Finding, Nature};
use crate::visit::Visit;
use crate::{Family, FamilyVerdict, Findings, Reason, Tuning, Verdict};

/// The evidence at which risk passes 50 and a visit is stopped. Twice this passes 80.
pub const STOP: f32 = 4.0;
/// All that assistive technology, autofill and the like can add up to.
pub const AMBIGUOUS_CAP: f32 = 1.0;
/// The risk of a visit that shows nothing either way.
const UNKNOWN_RISK: u8 = 55;
/// The same, where the scorer is to blame: enough to be watched, but not stopped.
const LOST_RISK: u8 = 35;
const TOP_CHALLENGE_RISK: u8 = 80;
/// Weaker evidence counts, but is not worth a line.
const REASON_FLOOR: f32 = 0.1;

/// Not a signal: it is what remains when no signal vouches for the visit.
pub const UNKNOWN: crate::signals::Cause = crate::signals::Cause {
    code: "too_little_evidence",
    message: "The visit showed too little movement or typing to tell a person from a program.",
};

pub fn verdict(visit: &Visit<'_>, findings: &[Finding]) -> Verdict {
    tuned_verdict(visit, findings, &Tuning::default())
}

pub fn tuned_verdict(visit: &Visit<'_>, findings: &[Finding], tuning: &Tuning) -> Verdict {
    Findings::new(visit, findings).verdict(tuning)
}

impl Findings {
    pub fn verdict(&self, tuning: &Tuning) -> Verdict {
        let weighed = tune(self.weighed.clone(), tuning);
        let mut families = BTreeMap::from_iter(self.families.iter().map(|family| (*family, 0.0)));
        families.extend(by_family(&weighed));
        let mut risk = risk(total(&families));
        if !may_block(&weighed) {
            risk = risk.min(TOP_CHALLENGE_RISK);
        }
        let mut reasons = reasons(self, &weighed);
        if !self.shows_a_hand {
            if risk < UNKNOWN_RISK {
                reasons.insert(0, UNKNOWN.reason(Family::Form));
            }
            risk = risk.max(match self.records_lost {
                true => LOST_RISK,
                false => UNKNOWN_RISK,
            });
        }
        let rounded = |(family, evidence): (Family, f32)| {
            let evidence = (f64::from(evidence) * 100.0).round() / 100.0 + 0.0;
            (family, FamilyVerdict { evidence })
        };
        Verdict {
            risk,
            decision: tuning.tiers.decision(risk),
            reasons,
            families: families.into_iter().map(rounded).collect(),
        }
    }
}

/// Each finding with its evidence, strongest first.
pub fn weigh(findings: &[Finding], weight: impl Fn(&Finding) -> f32) -> Vec<(Finding, f32)> {
    let mut weighed: Vec<_> = (findings.iter())
        .map(|finding| (*finding, finding.strength * weight(finding)))
        .collect();
    let is_ambiguous = |finding: &Finding| finding.signal.nature == Nature::Ambiguous;
    let ambiguous: f32 = (weighed.iter().filter(|(finding, _)| is_ambiguous(finding)))
        .map(|(_, evidence)| evidence)
        .sum();
    if ambiguous > AMBIGUOUS_CAP {
        for (_, evidence) in weighed
            .iter_mut()
            .filter(|(finding, _)| is_ambiguous(finding))
        {
            *evidence *= AMBIGUOUS_CAP / ambiguous;
        }
    }
    weighed.sort_by(|(_, a), (_, b)| b.total_cmp(a));
    weighed
}

/// After the cap on ambiguous evidence, which would undo a weight that a site had raised.
fn tune(mut weighed: Vec<(Finding, f32)>, tuning: &Tuning) -> Vec<(Finding, f32)> {
    for (finding, evidence) in &mut weighed {
        *evidence *= tuning.factor(finding.signal);
    }
    weighed.sort_by(|(_, a), (_, b)| b.total_cmp(a));
    weighed
}

/// From 0 to 100: about 20 with no evidence, 50 at [`STOP`] and 80 at twice that.
pub fn risk(evidence: f32) -> u8 {
    const SPREAD: f32 = 2.82;
    // Rounding up makes the tier change at STOP exactly.
    (100.0 / (1.0 + ((STOP - evidence) / SPREAD).exp())).ceil() as u8
}

fn by_family(weighed: &[(Finding, f32)]) -> BTreeMap<Family, f32> {
    let mut families = BTreeMap::new();
    for (finding, evidence) in weighed {
        *families.entry(finding.signal.family).or_insert(0.0) += evidence;
    }
    families
}

/// A human hand excuses less and less as the other evidence nears [`STOP`], and then nothing: a
/// recording can be replayed, and a person can open a fiftieth account.
pub fn total(families: &BTreeMap<Family, f32>) -> f32 {
    let sum = |behavioural: bool| -> f32 {
        let chosen = families
            .iter()
            .filter(|(family, _)| family.is_behavioural() == behavioural);
        chosen.map(|(_, evidence)| evidence).sum()
    };
    let other = sum(false);
    (sum(true) + other).max(other.min(3.0 * other - 2.0 * STOP))
}

/// Blocking takes a conclusive signal, or two families that would each stop the visit. A
/// campaign is not one of the two, since a person can resemble one through no act of their own.
fn may_block(weighed: &[(Finding, f32)]) -> bool {
    let conclusive = |(finding, evidence): &(Finding, f32)| {
        finding.signal.nature == Nature::Conclusive && *evidence >= STOP
    };
    let stopping = by_family(weighed)
        .into_iter()
        .filter(|(family, evidence)| *family != Family::Campaign && *evidence >= 1.5 * STOP);
    weighed.iter().any(conclusive) || stopping.count() >= 2
}

fn reasons(findings: &Findings, weighed: &[(Finding, f32)]) -> Vec<Reason> {
    let mut reasons = Vec::new();
    for (finding, evidence) in weighed {
        let signal = finding.signal;
        match signal.nature {
            Nature::Fitted(_) if *evidence >= 1.0 => {
                reasons.push(signal.cause().reason(signal.family));
                reasons.extend(findings.causes(signal).map(|it| it.reason(signal.family)));
            }
            Nature::Fitted(_) => {}
            _ if *evidence >= REASON_FLOOR => reasons.push(signal.cause().reason(signal.family)),
            _ => {}
        }
    }
    reasons
}
