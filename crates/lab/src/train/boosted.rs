//! Gradient-boosted trees, fitted by forust and copied into the scorer's compact form.

use forust_ml::constraints::Constraint;
use forust_ml::gradientbooster::GrowPolicy;
use forust_ml::objective::ObjectiveType;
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
    let (columns, width) = columns(&Vec::from_iter(
        rows.iter().map(|row| row.inputs.as_slice()),
    ));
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

/// One small tree that goes part of the way to `targets`, by least squares. Forust cannot start
/// from another model's scores, so a caller that must do so boosts with this.
pub fn step(
    rows: &[&[f32]],
    targets: &[f64],
    weights: &[f64],
    seed: u64,
) -> Result<Vec<Node>, TrainError> {
    let (columns, width) = columns(rows);
    let mut booster = GradientBooster::default()
        .set_objective_type(ObjectiveType::SquaredLoss)
        .set_base_score(0.0)
        .set_initialize_base_score(false)
        .set_iterations(1)
        .set_learning_rate(0.1)
        .set_max_depth(4)
        .set_nbins(32)
        .set_l2(2.0)
        .set_min_leaf_weight(3.0)
        // With few rows, one input often parts them by luck. Each tree sees few, so many must agree.
        .set_colsample_bytree(0.35)
        .set_seed(seed)
        .set_parallel(false);
    booster.fit(
        &Matrix::new(&columns, rows.len(), width),
        targets,
        weights,
        None,
    )?;
    let mut nodes = Vec::new();
    if let Some(tree) = booster.trees.first() {
        copy(tree, 0, &mut nodes);
    }
    Ok(nodes)
}

/// The values column by column, and how many columns there are.
fn columns(rows: &[&[f32]]) -> (Vec<f64>, usize) {
    let width = rows.first().map_or(0, |row| row.len());
    let column = |input: usize| {
        (rows.iter()).map(move |row| row.get(input).map_or(f64::NAN, |value| f64::from(*value)))
    };
    ((0..width).flat_map(column).collect(), width)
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
