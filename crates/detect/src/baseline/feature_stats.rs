//! The owner's level in each numeric feature, and how likely a new value is from owner and stranger.

use std::cmp::Reverse;

use serde::{Deserialize, Serialize};

use super::feature::Kind;
use super::latent_factors::LatentFactors;
use super::measure::{Measure, Scope};
use super::table::Table;
use super::{Cue, DeviceClass, Feature, Norm, Population, RETENTION};

/// Degrees of freedom of Student's t. Tails this heavy keep one odd value from deciding a visit.
pub const TAILS: f32 = 4.0;
/// How many visits the population's scatter counts for, beside the owner's own.
const BORROWED_VISITS: f32 = 4.0;
/// A first try at a form is the least like later ones, so among this many the nth counts n times.
const PRACTICE_VISITS: u8 = 5;

/// The mean of `count` values of one visit, on the feature's scale.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Sample {
    pub value: f32,
    pub count: u16,
}

/// A running mean and scatter, weighted by precision.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
pub struct RunningStats {
    pub mean: f32,
    pub weight: f32,
    squares: f32,
    visits: u8,
}

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct FeatureStats(Table<(DeviceClass, Feature, Scope), RunningStats, 128>);

impl Sample {
    /// The values of one visit are correlated, so they never count for more than twenty.
    pub fn precision(self) -> f32 {
        1.0 / (1.0 / f32::from(self.count.max(1)) + 1.0 / 20.0)
    }
}

impl RunningStats {
    pub fn add(&mut self, value: f32, weight: f32) {
        let remembered = (1.0 / (1.0 - RETENTION)) as u8;
        let kept = match self.visits {
            visits @ ..PRACTICE_VISITS => f32::from(visits) / f32::from(visits + 1),
            _ => RETENTION,
        };
        let step = value - self.mean;
        self.weight = self.weight * kept + weight;
        self.mean += step * weight / self.weight;
        self.squares = self.squares * kept + weight * step * (value - self.mean);
        self.visits = self.visits.saturating_add(1).min(remembered);
    }

    /// The variance of a value of weight 1, drawn towards `expected` while visits are few.
    pub fn variance(&self, expected: f32) -> f32 {
        let practised = f32::from(self.visits.min(PRACTICE_VISITS) + 1) / 2.0;
        let faded = RETENTION.powi(self.visits.saturating_sub(PRACTICE_VISITS).into());
        let visits = practised * faded + (1.0 - faded) / (1.0 - RETENTION);
        (BORROWED_VISITS * expected + self.squares) / (BORROWED_VISITS + visits - 1.0)
    }
}

impl FeatureStats {
    pub fn learn(&mut self, class: DeviceClass, measures: &[Measure]) {
        let keyed = (measures.iter()).map(|it| ((class, it.feature, it.scope), it.sample));
        self.0.update(keyed, |usual, sample| {
            usual.add(sample.value, sample.precision());
        });
    }

    pub fn cues(
        &self,
        class: DeviceClass,
        measures: &[Measure],
        population: &Population,
    ) -> Vec<Cue> {
        let mut factors = LatentFactors::new(population);
        let mut measures = Vec::from_iter(measures);
        // The best measured tell most about the latent factors.
        measures.sort_by_key(|it| Reverse(it.sample.count));
        let cue = |it: &Measure| {
            let usual = self.0.get(&(class, it.feature, it.scope))?;
            let (unit, norm) = match it.feature.kind() {
                Kind::Fitted(unit) => (unit, *population.norms.get(&it.feature)?),
                Kind::Assumed(unit, spreads) => (unit, spreads.norm_around(usual.mean)),
                Kind::Choice { .. } | Kind::Other => return None,
            };
            let own = Norm {
                within: usual.variance(norm.within),
                ..norm
            };
            let residuals = [
                stranger(it.sample, norm),
                owner(it.sample, own, usual.mean, usual.weight),
            ];
            let ratio = ratio(factors.explain(it.feature, residuals));
            let shown = [usual.mean, it.sample.value].map(|value| unit.show(value));
            Some(Cue::new(it.feature, ratio, shown))
        };
        measures.into_iter().filter_map(cue).collect()
    }
}

/// How far a sample is from what was expected, and the two variances that allow for that.
#[derive(Debug, Clone, Copy)]
pub struct Residual {
    pub offset: f32,
    /// Of the person's level, as far as that is unknown.
    pub doubt: f32,
    /// Of a sample around that level.
    pub scatter: f32,
}

/// For a sample from just anyone.
pub fn stranger(sample: Sample, norm: Norm) -> Residual {
    Residual {
        offset: sample.value - norm.mean,
        doubt: norm.between,
        scatter: norm.within / sample.precision(),
    }
}

/// The same from someone whose earlier samples have this mean and total precision.
pub fn owner(sample: Sample, norm: Norm, mean: f32, precision: f32) -> Residual {
    let (from_others, from_own) = (1.0 / norm.between, precision / norm.within);
    let doubt = 1.0 / (from_others + from_own);
    let level = doubt * (norm.mean * from_others + mean * from_own);
    Residual {
        offset: sample.value - level,
        doubt,
        scatter: norm.within / sample.precision(),
    }
}

/// The log-likelihood ratio of a stranger against the owner.
pub fn ratio(residuals: [Residual; 2]) -> f32 {
    let [stranger, owner] = residuals.map(|it| log_density(it.offset, it.doubt + it.scatter));
    stranger - owner
}

/// Student's t, up to a constant.
pub fn log_density(offset: f32, variance: f32) -> f32 {
    -0.5 * variance.ln() - (TAILS + 1.0) / 2.0 * (offset * offset / variance / TAILS).ln_1p()
}
