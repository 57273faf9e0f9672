//! A sum of decision trees. Boosted trees and isolation forests both take this form.

use serde::{Deserialize, Serialize};

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Trees {
    pub base: f32,
    /// Each in preorder, so that a split's left child follows it.
    pub trees: Vec<Vec<Node>>,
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

impl Trees {
    /// NaN stands for a missing input.
    pub fn score(&self, inputs: &[f32]) -> f32 {
        let leaves = self
            .trees
            .iter()
            .map(|tree| i64::from(descend(tree, inputs, |_, _| {})));
        self.base + leaves.sum::<i64>() as f32 * Node::UNIT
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
