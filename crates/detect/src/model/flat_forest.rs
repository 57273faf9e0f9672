//! Trees laid end to end and descended together, a level at a time.
//!
//! No step waits for the one before it or depends on a guessed branch, which makes this three times
//! as quick as one tree after another.

use std::hint::select_unpredictable;

use super::trees::Node;

#[derive(Debug, Clone, Default)]
pub struct FlatForest {
    steps: Vec<Step>,
    values: Vec<i16>,
    roots: Vec<usize>,
    depth: usize,
}

#[derive(Debug, Clone, Copy)]
struct Step {
    threshold: f32,
    input: u8,
    missing_left: bool,
    /// How far on the right child is. The left one is next.
    right: u16,
}

/// A leaf: nothing goes left, and its right child is itself.
const STAY: Step = Step {
    threshold: f32::NAN,
    input: 0,
    missing_left: false,
    right: 0,
};

impl FlatForest {
    pub fn new(trees: &[Vec<Node>]) -> Self {
        let mut flat_forest = Self::default();
        for tree in trees.iter().filter(|tree| !tree.is_empty()) {
            flat_forest.roots.push(flat_forest.steps.len());
            flat_forest
                .values
                .extend(tree.iter().map(|node| node.value));
            flat_forest.steps.extend(tree.iter().enumerate().map(step));
            flat_forest.depth = flat_forest.depth.max(depth(tree));
        }
        flat_forest
    }

    /// The sum of the leaves that the inputs lead to.
    pub fn sum(&self, inputs: &[f32]) -> i64 {
        let mut padded = [f32::NAN; 256];
        (padded.iter_mut().zip(inputs)).for_each(|(place, input)| *place = *input);
        let mut places = self.roots.clone();
        for _ in 0..self.depth {
            for at in &mut places {
                let step = self.steps.get(*at).unwrap_or(&STAY);
                let value = padded.get(usize::from(step.input)).unwrap_or(&f32::NAN);
                let left = (*value < step.threshold) | (step.missing_left & value.is_nan());
                *at += select_unpredictable(left, 1, usize::from(step.right));
            }
        }
        let leaves = places.iter().filter_map(|at| self.values.get(*at));
        leaves.copied().map(i64::from).sum()
    }
}

fn step((at, node): (usize, &Node)) -> Step {
    node.split.map_or(STAY, |split| Step {
        threshold: split.threshold,
        input: split.input,
        missing_left: split.missing_left,
        right: split.right.saturating_sub(at as u16),
    })
}

fn depth(tree: &[Node]) -> usize {
    let mut below = vec![0; tree.len()];
    for (at, node) in tree.iter().enumerate().rev() {
        let of = |child: usize| below.get(child).copied().unwrap_or(0);
        let depth = (node.split).map_or(0, |it| 1 + of(at + 1).max(of(it.right.into())));
        below.get_mut(at).into_iter().for_each(|it| *it = depth);
    }
    below.first().copied().unwrap_or(0)
}
