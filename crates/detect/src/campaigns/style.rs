//! One hand's or one generator's traits, and the test of whether a visit has them.
//!
//! A visit must pass twice. It must be likelier under the style than under the site's other
//! visitors. It must also be likelier than under people whose average is the style's own, which is
//! the worst case: an attacker who imitates a group of people catches no more of them than that.

use serde::{Deserialize, Serialize};

use super::Ties;
use super::traits::{COUNT, RANGES, Vector};

/// The log-likelihood ratios at which a visit has the style: against the worst case, and against
/// the site's other visitors. The second is all that protects a site whose people are much alike.
pub const MEMBER: f32 = 5.0;
pub const MEMBER_AMONG_OTHERS: f32 = 8.0;
/// Visits that come this near do not count as the site's other visitors.
pub const NEARLY: f32 = 3.5;
/// What a kind of input must add to be named as a tie.
const TIE: f32 = 2.5;
/// No one trait can prove or rule out a style.
const TRAIT_EVIDENCE: (f32, f32) = (-3.0, 2.5);
const MIN_VARIANCE: f32 = 0.18 * 0.18;
/// Moments follow about this many of the latest visits.
const MAX_WEIGHT: f32 = 256.0;
/// People's own deviations count as this many of the site's visitors.
const PRIOR_WEIGHT: f32 = 8.0;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Style {
    pub members: Moments,
    /// The site's visitors who are clearly no members.
    pub others: Moments,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Moments(Vec<Moment>);

#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
struct Moment {
    weight: f32,
    mean: f32,
    variance: f32,
}

/// A normal distribution of each trait, ready to test many visits against the worst case.
#[derive(Clone)]
pub struct Cluster {
    mean: [f32; COUNT],
    /// The evidence at the mean, and how fast it falls with the squared distance from there.
    peak: [f32; COUNT],
    fall: [f32; COUNT],
}

impl Style {
    pub fn is_valid(&self) -> bool {
        let is_valid = |it: &Moment| {
            (0.0..=MAX_WEIGHT).contains(&it.weight)
                && it.mean.abs() < 1e4
                && (0.0..1e8).contains(&it.variance)
        };
        [&self.members, &self.others]
            .iter()
            .all(|moments| moments.0.len() == COUNT && moments.0.iter().all(is_valid))
    }

    /// The log-likelihood ratio against the site's other visitors, with the models' doubts, which
    /// are all that there is to go by where a wave is a site's whole traffic.
    pub fn against_others(&self, visit: &Vector) -> f32 {
        let traits = (self.members.normals().zip(&self.others.0))
            .zip(visit.values.iter().zip(&visit.present));
        let evidence = traits.filter_map(|((normal, others), (value, present))| {
            let (mean, variance) = normal.filter(|_| *present > 0.0)?;
            let trust = others.weight / (others.weight + PRIOR_WEIGHT);
            let other_mean = mean + trust * (others.mean - mean);
            let other_variance = 1.0 + trust * (others.variance - 1.0);
            let ratio = (other_variance / variance).ln()
                + (value - other_mean).powi(2) / other_variance
                - (value - mean).powi(2) / variance;
            Some((0.5 * ratio).clamp(TRAIT_EVIDENCE.0, TRAIT_EVIDENCE.1))
        });
        evidence.sum::<f32>() + visit.suspicion()
    }
}

impl Moments {
    pub fn of<'a>(visits: impl Iterator<Item = &'a Vector>) -> Self {
        let mut moments = Self(vec![Moment::default(); COUNT]);
        visits.for_each(|visit| moments.add(visit));
        moments
    }

    pub fn add(&mut self, visit: &Vector) {
        let values = visit.values.iter().zip(&visit.present);
        for (moment, (value, present)) in self.0.iter_mut().zip(values) {
            moment.weight = (moment.weight + present).min(MAX_WEIGHT);
            let (share, offset) = (present / moment.weight.max(1.0), value - moment.mean);
            moment.mean += share * offset;
            moment.variance = (1.0 - share) * (moment.variance + share * offset * offset);
        }
    }

    pub fn is_full(&self) -> bool {
        self.0.iter().any(|it| it.weight >= MAX_WEIGHT)
    }

    pub fn cluster(&self) -> Cluster {
        Cluster::new(self.normals())
    }

    /// Each trait's mean and variance, where at least half of the visits had it.
    fn normals(&self) -> impl Iterator<Item = Option<(f32, f32)>> {
        let most = self.0.iter().map(|it| it.weight).fold(4.0, f32::max);
        self.0.iter().map(move |it| {
            let variance = (it.variance * it.weight + 0.5) / (it.weight - 1.0) + MIN_VARIANCE;
            (it.weight >= most / 2.0).then_some((it.mean, variance))
        })
    }
}

impl Cluster {
    /// A first guess, from one visit.
    pub fn around(visit: &Vector) -> Self {
        const VARIANCE: f32 = 0.25;
        let traits = visit.values.iter().zip(&visit.present);
        Self::new(traits.map(|(value, present)| (*present > 0.0).then_some((*value, VARIANCE))))
    }

    fn new(normals: impl Iterator<Item = Option<(f32, f32)>>) -> Self {
        let mut cluster = Self {
            mean: [0.0; COUNT],
            peak: [0.0; COUNT],
            fall: [0.0; COUNT],
        };
        let places = (cluster.mean.iter_mut().zip(&mut cluster.peak)).zip(&mut cluster.fall);
        for (((mean, peak), fall), normal) in places.zip(normals) {
            // A trait in which the members differ as much as people do says nothing.
            if let Some((centre, variance)) = normal.filter(|(_, variance)| *variance < 1.0) {
                (*mean, *peak, *fall) = (centre, -0.5 * variance.ln(), 0.5 / variance - 0.5);
            }
        }
        cluster
    }

    /// The log-likelihood ratio against the worst case. The models' doubts add to it, so that a
    /// generator which varies its habits is tied only to visits that look generated.
    pub fn likeness(&self, visit: &Vector) -> f32 {
        // Eight sums at once, since the compiler may not reorder one.
        let mut sums = [0.0_f32; 8];
        for terms in self.terms(visit).as_chunks::<8>().0 {
            for (sum, term) in sums.iter_mut().zip(terms) {
                *sum += term;
            }
        }
        sums.iter().sum::<f32>() + visit.suspicion()
    }

    /// The kind of input that added most to the likeness, and any other that added much.
    pub fn ties(&self, visit: &Vector) -> Ties {
        let terms = self.terms(visit);
        let suspicions = [visit.key_suspicion, visit.mouse_suspicion, 0.0];
        let parts = RANGES
            .into_iter()
            .zip(suspicions)
            .map(|((tie, range), suspicion)| {
                let likeness: f32 = terms.get(range).into_iter().flatten().sum();
                (tie, likeness + suspicion)
            });
        let most = parts.clone().map(|(_, it)| it).fold(f32::MIN, f32::max);
        let named = parts.filter(|(_, likeness)| *likeness >= TIE.min(most));
        named.map(|(tie, _)| tie).collect()
    }

    #[inline(always)]
    fn terms(&self, visit: &Vector) -> [f32; COUNT] {
        let mut terms = visit.present;
        let model = self.mean.iter().zip(&self.peak).zip(&self.fall);
        for ((term, value), ((mean, peak), fall)) in terms.iter_mut().zip(&visit.values).zip(model)
        {
            let evidence = peak - fall * (value - mean) * (value - mean);
            *term *= if evidence > TRAIT_EVIDENCE.0 {
                evidence
            } else {
                TRAIT_EVIDENCE.0
            };
        }
        terms
    }
}
