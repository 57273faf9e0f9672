//! A sum of decision trees. Boosted trees and isolation forests both take this form.

use std::sync::OnceLock;

use serde::{Deserialize, Serialize};

use super::flat_forest::FlatForest;

#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct Trees {
    pub base: f32,
    /// Each in preorder, so that a split's left child follows it.
    trees: Vec<Vec<Node>>,
    #[serde(skip)]
    flat_forest: OnceLock<FlatForest>,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Node {
    /// In [`Node::UNIT`]s. Splits have one too, so that a step's gain can be put down to its input.
    pub value: i16,
    pub split: Option<Split>,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Split {
    pub input: u8,
    /// Lower values go left.
    pub threshold: f32,
    pub missing_left: bool,
    pub right: u16,
}

impl Node {
    pub const UNIT: f32 = 1.0 / 4096.0;

    pub fn leaf(value: f32) -> Self {
        Self {
            value: (value / Self::UNIT).round() as i16,
            split: None,
        }
    }
}

impl PartialEq for Trees {
    fn eq(&self, other: &Self) -> bool {
        self.base == other.base && self.trees == other.trees
    }
}

impl Trees {
    pub fn new(base: f32, trees: Vec<Vec<Node>>) -> Self {
        let flat_forest = OnceLock::new();
        Self {
            base,
            trees,
            flat_forest,
        }
    }

    pub fn trees_mut(&mut self) -> &mut [Vec<Node>] {
        self.flat_forest.take();
        &mut self.trees
    }

    pub(super) fn append(&mut self, more: Vec<Vec<Node>>) {
        self.flat_forest.take();
        self.trees.extend(more);
    }

    /// NaN stands for a missing input.
    pub fn score(&self, inputs: &[f32]) -> f32 {
        let flat_forest = self
            .flat_forest
            .get_or_init(|| FlatForest::new(&self.trees));
        self.base + flat_forest.sum(inputs) as f32 * Node::UNIT
    }

    /// Adds to each input's share what the splits on it changed.
    pub fn attribute(&self, inputs: &[f32], shares: &mut [f32]) {
        for tree in &self.trees {
            descend(tree, inputs, |input, gain| {
                if let Some(share) = shares.get_mut(input) {
                    *share += gain;
                }
            });
        }
    }

    /// Children come after their parents, so every descent ends.
    pub(super) fn is_sound(&self, inputs: usize) -> bool {
        let sound = |tree: &Vec<Node>| {
            tree.iter().enumerate().all(|(at, node)| {
                node.split.is_none_or(|split| {
                    usize::from(split.input) < inputs
                        && (at + 2..tree.len()).contains(&split.right.into())
                })
            })
        };
        super::is_moderate(self.base) && self.trees.iter().all(sound)
    }
}

fn descend(tree: &[Node], inputs: &[f32], mut step: impl FnMut(usize, f32)) -> i16 {
    let mut at = 0;
    let mut parent: Option<(usize, i16)> = None;
    while let Some(node) = tree.get(at) {
        if let Some((input, value)) = parent {
            step(
                input,
                (f32::from(node.value) - f32::from(value)) * Node::UNIT,
            );
        }
        let Some(split) = node.split else {
            return node.value;
        };
        let input = usize::from(split.input);
        let value = inputs.get(input).copied().unwrap_or(f32::NAN);
        let left = value < split.threshold || (split.missing_left && value.is_nan());
        at = if left { at + 1 } else { split.right.into() };
        parent = Some((input, node.value));
    }
    0
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::Model;
    use crate::model::Classifier;

    proptest! {
        #[test]
        fn descending_together_reaches_the_same_leaves_as_one_by_one(
            inputs in prop::collection::vec(prop_oneof![Just(f32::NAN), -2.0_f32..9.0], 0..120),
        ) {
            let model = Model::shipped().unwrap();
            let Classifier::Boosted(stroke) = &model.parameters().stroke else { unreachable!() };
            for it in [stroke, &model.parameters().isolation] {
                let leaves = it.trees.iter().map(|tree| descend(tree, &inputs, |_, _| {}));
                let sum: i64 = leaves.map(i64::from).sum();
                prop_assert_eq!(it.score(&inputs), it.base + sum as f32 * Node::UNIT);
            }
        }
    }
}
