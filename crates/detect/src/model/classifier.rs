//! A supervised model: inputs in, log-odds of a bot out. NaN stands for a missing input.

use serde::{Deserialize, Serialize};

use super::{Trees, is_moderate};

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub enum Classifier {
    Logistic { bias: f32, terms: Vec<Term> },
    Boosted(Trees),
}

/// One input of a logistic regression. A missing input adds nothing.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Term {
    pub mean: f32,
    pub deviation: f32,
    pub weight: f32,
}

impl Classifier {
    pub fn log_odds(&self, inputs: &[f32]) -> f32 {
        match self {
            Self::Logistic { bias, terms } => {
                let shares = terms
                    .iter()
                    .zip(inputs)
                    .map(|(term, input)| term.weight * term.standard(*input));
                bias + shares.sum::<f32>()
            }
            Self::Boosted(trees) => trees.score(inputs),
        }
    }

    /// Adds to each input's share how far it moved the log-odds.
    pub fn attribute(&self, inputs: &[f32], shares: &mut [f32]) {
        match self {
            Self::Logistic { terms, .. } => {
                for ((term, input), share) in terms.iter().zip(inputs).zip(shares) {
                    *share += term.weight * term.standard(*input);
                }
            }
            Self::Boosted(trees) => trees.attribute(inputs, shares),
        }
    }

    pub(super) fn is_sound(&self, inputs: usize) -> bool {
        match self {
            Self::Logistic { bias, terms } => {
                let sound = |term: &Term| {
                    term.mean.is_finite()
                        && is_moderate(term.weight)
                        && (f32::MIN_POSITIVE..=f32::MAX).contains(&term.deviation)
                };
                is_moderate(*bias) && terms.len() <= inputs && terms.iter().all(sound)
            }
            Self::Boosted(trees) => trees.is_sound(inputs),
        }
    }
}

impl Default for Classifier {
    fn default() -> Self {
        Self::Boosted(Trees::default())
    }
}

impl Term {
    /// In deviations from the mean, and bounded so that one wild input cannot decide.
    pub fn standard(&self, input: f32) -> f32 {
        if input.is_nan() {
            0.0
        } else {
            ((input - self.mean) / self.deviation).clamp(-4.0, 4.0)
        }
    }
}
