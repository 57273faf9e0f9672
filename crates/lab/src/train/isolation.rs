//! An isolation forest, grown straight into the scorer's tree form. What is unusual sits shallow.

use kinesic_detect::model::{Node, Split, Trees};

use crate::rng::SeededRng;

const TREES: usize = 40;
const SAMPLE: usize = 256;
const MAX_DEPTH: usize = 8;

/// The forest's score is the mean depth of its input.
pub fn fit(rows: &[&[f32]], rng: &mut SeededRng) -> Trees {
    let tree = |_| {
        let sample: Vec<&[f32]> = (0..SAMPLE)
            .filter_map(|_| rows.get(rng.below(rows.len())).copied())
            .collect();
        let mut nodes = Vec::new();
        grow(&sample, 0, &mut nodes, rng);
        nodes
    };
    Trees::new(0.0, (0..TREES).map(tree).collect())
}

fn grow(rows: &[&[f32]], depth: usize, nodes: &mut Vec<Node>, rng: &mut SeededRng) {
    let at = nodes.len();
    nodes.push(Node::leaf(
        (depth as f32 + expected_depth(rows.len())) / TREES as f32,
    ));
    let Some((input, threshold)) = cut(rows, rng).filter(|_| depth < MAX_DEPTH) else {
        return;
    };
    let (left, right): (Vec<&[f32]>, Vec<&[f32]>) = rows
        .iter()
        .partition(|row| row.get(input).is_some_and(|value| *value < threshold));
    grow(&left, depth + 1, nodes, rng);
    let split = Split {
        input: input as u8,
        threshold,
        missing_left: false,
        right: nodes.len() as u16,
    };
    grow(&right, depth + 1, nodes, rng);
    if let Some(node) = nodes.get_mut(at) {
        node.split = Some(split);
    }
}

/// A random point in the range of a random input that varies.
fn cut(rows: &[&[f32]], rng: &mut SeededRng) -> Option<(usize, f32)> {
    let width = rows.first()?.len();
    (0..width).find_map(|_| {
        let input = rng.below(width);
        let values = rows.iter().filter_map(|row| row.get(input).copied());
        let (low, high) = (values.clone().reduce(f32::min)?, values.reduce(f32::max)?);
        (low < high).then(|| (input, rng.between(low.into(), high.into()) as f32))
    })
}

/// How much deeper `count` points would go if the tree were grown out.
fn expected_depth(count: usize) -> f32 {
    let count = count as f32;
    if count < 2.0 {
        0.0
    } else {
        2.0 * ((count - 1.0).ln() + std::f32::consts::EULER_GAMMA - (count - 1.0) / count)
    }
}
