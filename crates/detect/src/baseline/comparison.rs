//! Adds a visit's cues up to each part's anomaly, and to one chance of a takeover.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::feature::Kind;
use super::{Dimension, EvidenceWeight, Feature, Population, Weights, facet, travel};

/// The evidence at which a takeover is as likely as not, and the default tiers step up.
const EVEN_ODDS: f64 = 1.5;
/// The most that one weight's parts can say for and against a takeover. A hand can be injured, so
/// none blocks alone; a hand can be imitated, so none excuses everything.
const REACH: (f64, f64) = (2.85, -2.0);
/// No one trait of typing excuses more than this, however rare it is: it can be copied.
const LEAST_TYPING_RATIO: f32 = -4.0;
/// Where there was nothing to fit on: about the mean of the weights that were fitted.
const ASSUMED: EvidenceWeight = EvidenceWeight {
    accusing: 0.45,
    excusing: 0.2,
};
/// A forger copies what can be seen of a signature, so a match excuses less.
const FORGEABLE: EvidenceWeight = EvidenceWeight {
    excusing: 0.1,
    ..ASSUMED
};
const TRAVEL: (&str, &str) = (Comparison::IMPOSSIBLE_TRAVEL, "Nobody travels this fast");

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Comparison {
    /// From 0 to 1, on one scale for all accounts.
    pub takeover: f64,
    /// The baseline has seen too little: nobody is to be stopped on this comparison.
    pub learning: bool,
    /// Each anomaly, from 0 to 1. A part with no data is left out.
    pub parts: BTreeMap<Dimension, f64>,
    /// Strongest first.
    pub reasons: Vec<TakeoverReason>,
    /// Every feature that was compared, by part.
    pub cues: Vec<Cue>,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct TakeoverReason {
    pub code: String,
    pub part: Dimension,
    pub message: String,
}

/// One feature of this visit beside the account's past. The texts can hold what a site sent.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Cue {
    pub feature: Feature,
    pub usual: String,
    pub now: String,
    /// A log-likelihood ratio of this feature alone: above 0 speaks for a stranger.
    pub ratio: f32,
    /// What that adds to its [`super::Facet`].
    pub evidence: f32,
}

impl Comparison {
    pub const IMPOSSIBLE_TRAVEL: &str = "impossible_travel";

    /// Every reason's code and first words.
    pub fn causes() -> impl Iterator<Item = (&'static str, &'static str)> {
        Dimension::ALL
            .map(Dimension::reason)
            .into_iter()
            .chain([TRAVEL])
    }

    /// `takeover` on the scale of the risk tiers. `None` while the baseline is still learning.
    pub fn risk(&self) -> Option<u8> {
        (!self.learning).then_some((self.takeover * 100.0).round() as u8)
    }

    pub(super) fn new(mut cues: Vec<Cue>, weights: &Weights, learning: bool) -> Self {
        cues.sort_by_key(|cue| (cue.feature.part(), cue.feature));
        let mut evidence = facet::by_part(&cues);
        for (part, evidence) in &mut evidence {
            *evidence = evidence.clamp(part.bounds().0, part.bounds().1);
        }
        let anomaly = |(part, evidence): (&Dimension, &f32)| {
            (
                *part,
                chance(EVEN_ODDS * f64::from(evidence / part.notable())),
            )
        };
        let parts = evidence.iter().map(anomaly).collect();
        // However well someone types, they cannot be in two places.
        let excusable = weights.geography <= 0.0 || !cues.iter().any(Cue::is_impossible_travel);
        let takeover = chance(total(&evidence, weights, excusable));
        Self {
            takeover,
            learning,
            reasons: if learning {
                Vec::new()
            } else {
                reasons(&parts, &cues, takeover)
            },
            parts,
            cues,
        }
    }
}

/// A sum in which the heaviest weight that has data counts in full. In a mean, quiet parts would
/// dilute a loud one.
fn total(evidence: &BTreeMap<Dimension, f32>, weights: &Weights, excusable: bool) -> f64 {
    let groups = weights.groups().map(|(weight, parts)| {
        let present = parts.iter().filter_map(|part| evidence.get(part).copied());
        let sum = present.reduce(|a, b| a + b)?;
        (weight > 0.0 && weight.is_finite()).then_some((f64::from(weight), f64::from(sum)))
    });
    let groups = groups.iter().flatten();
    let heaviest = groups
        .clone()
        .map(|(weight, _)| *weight)
        .fold(0.0, f64::max);
    (groups.map(|(weight, evidence)| within_reach(evidence * weight / heaviest)))
        .filter(|evidence| excusable || *evidence > 0.0)
        .sum()
}

/// Unchanged up to half of the reach, and then ever closer to it, so that order is kept.
fn within_reach(evidence: f64) -> f64 {
    let half = if evidence > 0.0 { REACH.0 } else { REACH.1 } / 2.0;
    match evidence / half {
        halves if halves > 1.0 => half * (2.0 - 1.0 / halves),
        _ => evidence,
    }
}

fn chance(evidence: f64) -> f64 {
    1.0 / (1.0 + (EVEN_ODDS - evidence).exp())
}

fn reasons(parts: &BTreeMap<Dimension, f64>, cues: &[Cue], takeover: f64) -> Vec<TakeoverReason> {
    // Parts that each fall short can stop a visit together, and it must be told why.
    let together = takeover > 0.5 && parts.values().all(|anomaly| *anomaly <= 0.5);
    let least = if together { chance(0.0) } else { 0.5 };
    let mut unusual = Vec::from_iter(parts.iter().filter(|(_, anomaly)| **anomaly > least));
    let reason = |(part, _): (&Dimension, &f64)| {
        let own = cues.iter().filter(|cue| cue.feature.part() == *part);
        let strongest = own.max_by(|a, b| a.evidence.total_cmp(&b.evidence))?;
        let (code, opening) = match strongest.is_impossible_travel() {
            true => TRAVEL,
            false => part.reason(),
        };
        Some(TakeoverReason {
            code: code.into(),
            part: *part,
            message: format!("{opening} ({}).", strongest.describe()),
        })
    };
    unusual.sort_by(|a, b| b.1.total_cmp(a.1));
    unusual.into_iter().filter_map(reason).collect()
}

impl Cue {
    pub(super) fn new(feature: Feature, ratio: f32, [usual, now]: [String; 2]) -> Self {
        Self {
            feature,
            usual,
            now,
            ratio,
            evidence: ratio,
        }
    }

    /// For a pattern, which has no one value to show.
    pub(super) fn of_likeness(feature: Feature, ratio: f32) -> Self {
        let now = if ratio > 0.0 { "different" } else { "similar" };
        Self::new(feature, ratio, ["the owner's pattern".into(), now.into()])
    }

    pub(super) fn weighed(mut self, population: &Population) -> Option<Self> {
        if self.feature.part() == Dimension::Typing {
            self.ratio = self.ratio.clamp(LEAST_TYPING_RATIO, f32::INFINITY);
            self.evidence = self.ratio;
        }
        let weight = match (self.feature.kind(), self.feature.part()) {
            (Kind::Assumed(..), Dimension::Signature) => Some(&FORGEABLE),
            (Kind::Assumed(..), _) => Some(&ASSUMED),
            _ => population.worths.get(&self.feature),
        };
        if let Some(weight) = weight {
            self.evidence =
                weight.accusing * self.ratio.max(0.0) + weight.excusing * self.ratio.min(0.0);
        }
        self.ratio.is_finite().then_some(self)
    }

    fn is_impossible_travel(&self) -> bool {
        self.feature == Feature::Travel && self.ratio >= travel::IMPOSSIBLE
    }

    fn describe(&self) -> String {
        let Self { usual, now, .. } = self;
        let label = self.feature.label();
        match (self.feature.kind(), self.feature) {
            (Kind::Choice { .. }, _) => format!("{label}: {now}, {usual}"),
            (_, Feature::Travel) => format!("{now} since the last visit"),
            (Kind::Other, feature) if feature != Feature::Hour => label.into(),
            _ => format!("{label}: {now}, usually {usual}"),
        }
    }
}
