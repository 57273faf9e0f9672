//! Gradient-boosted trees, fitted by forust and copied into the scorer's compact form.

use forust_ml::constraints::Constraint;
use forust_ml::gradientbooster::GrowPolicy;
use forust_ml::tree::Tree;
use forust_ml::{GradientBooster, Matrix};
use kinesic_detect::model::{Classifier, Node, Split, Trees};

use super::TrainError;
use super::table::Row;

pub struct Shape {
    pub trees: usize,
    pub leaves: usize,
    pub learning_rate: f32,
    /// Inputs that may only ever raise the odds of a bot.
    pub rising: Vec<usize>,
    pub seed: u64,
}

pub fn fit(rows: &[&Row<'_>], shape: &Shape) -> Result<Classifier, TrainError> {
    let width = rows.first().map_or(0, |row| row.inputs.len());
    let column = |input| {
        rows.iter().map(move |row| {
            row.inputs
                .get(input)
                .map_or(f64::NAN, |value: &f32| f64::from(*value))
        })
    };
    let columns: Vec<f64> = (0..width).flat_map(column).collect();
    let labels: Vec<f64> = rows
        .iter()
        .map(|row| u8::from(row.is_bot()).into())
        .collect();
    let weights: Vec<f64> = rows.iter().map(|row| row.weight).collect();

    let rising = shape
        .rising
        .iter()
        .map(|input| (*input, Constraint::Positive));
    let mut booster = GradientBooster::default()
        .set_iterations(shape.trees)
        .set_learning_rate(shape.learning_rate)
        .set_max_leaves(shape.leaves)
        .set_max_depth(8)
        .set_nbins(64)
        .set_l2(10.0)
        .set_min_leaf_weight(10.0)
        .set_colsample_bytree(0.5)
        .set_monotone_constraints(Some(rising.collect()))
        .set_seed(shape.seed)
        // Folds already fill the cores, and one thread always sums in the same order.
        .set_parallel(false);
    booster.grow_policy = GrowPolicy::LossGuide;
    booster.fit(
        &Matrix::new(&columns, rows.len(), width),
        &labels,
        &weights,
        None,
    )?;

    let trees = booster.trees.iter().map(|tree| {
        let mut nodes = Vec::new();
        copy(tree, 0, &mut nodes);
        nodes
    });
    Ok(Classifier::Boosted(Trees::new(
        booster.base_score as f32,
        trees.collect(),
    )))
}

fn copy(from: &Tree, index: usize, to: &mut Vec<Node>) {
    let Some(node) = from.nodes.get(index) else {
        return;
    };
    let at = to.len();
    to.push(Node::leaf(node.weight_value));
    if node.is_leaf {
        return;
    }
    copy(from, node.left_child, to);
    let split = Split {
        input: node.split_feature as u8,
        threshold: node.split_value as f32,
        missing_left: node.missing_node == node.left_child,
        right: to.len() as u16,
    };
    copy(from, node.right_child, to);
    if let Some(copied) = to.get_mut(at) {
        copied.split = Some(split);
    }
}
