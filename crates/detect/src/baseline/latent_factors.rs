//! Features that move together. An owner in a hurry is quick at everything, which is one surprise
//! and not ten: each feature is judged by what those before it have not already shown.

use std::collections::BTreeMap;

use super::feature_stats::{Residual, TAILS};
use super::{Feature, Link, Population};

/// A factor's variance for the owner, in shares of the leader's within one person and between people.
const FACTOR_SHARES: (f32, f32) = (0.2, 0.05);

/// By leader: what this visit has shown so far, if it is a stranger's and if it is the owner's.
pub struct LatentFactors<'a> {
    population: &'a Population,
    estimates: BTreeMap<Feature, [Estimate; 2]>,
}

/// About how far the leader is from its expected level in this visit.
#[derive(Clone, Copy)]
struct Estimate {
    mean: f32,
    variance: f32,
}

impl<'a> LatentFactors<'a> {
    pub fn new(population: &'a Population) -> Self {
        Self {
            population,
            estimates: BTreeMap::new(),
        }
    }

    /// What is left of a stranger's residual and of the owner's.
    pub fn explain(&mut self, feature: Feature, residuals: [Residual; 2]) -> [Residual; 2] {
        let link = self.population.links.get(&feature);
        let norm = link.and_then(|link| self.population.norms.get(&link.leader));
        let Some((
            &Link {
                leader,
                between,
                within,
            },
            norm,
        )) = link.zip(norm)
        else {
            return residuals;
        };
        let owners = FACTOR_SHARES.0 * norm.within + FACTOR_SHARES.1 * norm.between;
        let unknown = [norm.between, owners].map(|variance| Estimate {
            mean: 0.0,
            variance,
        });
        let [if_stranger, if_owner] = self.estimates.entry(leader).or_insert(unknown);
        let [stranger, owner] = residuals;
        let strangers_own = between.left * stranger.doubt + within.left * stranger.scatter;
        let owners_own = within.left * (owner.doubt + owner.scatter);
        [
            if_stranger.take(stranger.offset, between.slope, strangers_own),
            if_owner.take(owner.offset, within.slope, owners_own),
        ]
    }
}

impl Estimate {
    /// A step of a Kalman filter, in which an outlier counts for less.
    fn take(&mut self, offset: f32, slope: f32, scatter: f32) -> Residual {
        let (offset, doubt) = (offset - slope * self.mean, slope * slope * self.variance);
        let oddness = (TAILS + offset * offset / (doubt + scatter)) / (TAILS + 1.0);
        let gain = slope * self.variance / (doubt + scatter * oddness.max(1.0));
        self.mean += gain * offset;
        self.variance *= 1.0 - gain * slope;
        Residual {
            offset,
            doubt,
            scatter,
        }
    }
}
