//! A supervised model: inputs in, log-odds of a bot out. NaN stands for a missing input.

use serde::{Deserialize, Serialize};

use super::{Node, Trees, is_moderate};

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub enum Classifier {
    Logistic {
        bias: f32,
        terms: Vec<Term>,
    },
    Boosted(Trees),
    /// A logistic regression with trees added, whose base is its bias.
    Corrected {
        terms: Vec<Term>,
        trees: Trees,
    },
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
            Self::Logistic { bias, terms } => bias + shares_of(terms, inputs).sum::<f32>(),
            Self::Boosted(trees) => trees.score(inputs),
            Self::Corrected { terms, trees } => {
                trees.score(inputs) + shares_of(terms, inputs).sum::<f32>()
            }
        }
    }

    /// Adds to each input's share how far it moved the log-odds.
    pub fn attribute(&self, inputs: &[f32], shares: &mut [f32]) {
        if let Self::Logistic { terms, .. } | Self::Corrected { terms, .. } = self {
            for (moved, share) in shares_of(terms, inputs).zip(&mut *shares) {
                *share += moved;
            }
        }
        if let Self::Boosted(trees) | Self::Corrected { trees, .. } = self {
            trees.attribute(inputs, shares);
        }
    }

    /// Their leaves are added to the log-odds.
    pub fn add_trees(&mut self, more: Vec<Vec<Node>>) {
        match self {
            Self::Boosted(trees) | Self::Corrected { trees, .. } => trees.append(more),
            Self::Logistic { bias, terms } => {
                let (terms, trees) = (std::mem::take(terms), Trees::new(*bias, more));
                *self = Self::Corrected { terms, trees };
            }
        }
    }

    pub(super) fn is_sound(&self, inputs: usize) -> bool {
        let sound = |term: &Term| {
            term.mean.is_finite()
                && is_moderate(term.weight)
                && (f32::MIN_POSITIVE..=f32::MAX).contains(&term.deviation)
        };
        let all_sound = |terms: &[Term]| terms.len() <= inputs && terms.iter().all(sound);
        match self {
            Self::Logistic { bias, terms } => is_moderate(*bias) && all_sound(terms),
            Self::Boosted(trees) => trees.is_sound(inputs),
            Self::Corrected { terms, trees } => all_sound(terms) && trees.is_sound(inputs),
        }
    }
}

fn shares_of(terms: &[Term], inputs: &[f32]) -> impl Iterator<Item = f32> {
    (terms.iter().zip(inputs)).map(|(term, input)| term.weight * term.standard(*input))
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
