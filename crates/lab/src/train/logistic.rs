//! Logistic regression by Newton's method. The usual crates take no row weights, which balance needs.

use kinesic_detect::model::{Classifier, Term};
use kinesic_detect::stats::{deviation, mean};
use nalgebra::{DMatrix, DVector};

use super::table::Row;

const RIDGE: f64 = 10.0;
const STEPS: usize = 8;
/// More rows than this no longer move a few dozen weights.
const MAX_ROWS: usize = 30_000;

pub fn fit(rows: &[&Row<'_>]) -> Classifier {
    let rows: Vec<_> = rows
        .iter()
        .step_by(rows.len().div_ceil(MAX_ROWS).max(1))
        .collect();
    let width = rows.first().map_or(0, |row| row.inputs.len());
    let term = |input| {
        let values = rows.iter().filter_map(|row| row.inputs.get(input).copied());
        let values: Vec<f32> = values.filter(|value: &f32| !value.is_nan()).collect();
        Term {
            mean: mean(&values).unwrap_or(0.0),
            deviation: deviation(&values).unwrap_or(1.0).max(1e-3),
            weight: 0.0,
        }
    };
    let mut terms: Vec<Term> = (0..width).map(term).collect();
    let standard = |row: &&&Row<'_>| {
        let inputs = terms
            .iter()
            .zip(&row.inputs)
            .map(|(term, input)| term.standard(*input).into());
        DVector::from_iterator(width + 1, inputs.chain([1.0]))
    };
    let inputs: Vec<DVector<f64>> = rows.iter().map(standard).collect();

    let mut weights = DVector::zeros(width + 1);
    for _ in 0..STEPS {
        let mut curvature = DMatrix::identity(width + 1, width + 1) * RIDGE;
        let mut slope = &weights * RIDGE;
        for (row, inputs) in rows.iter().zip(&inputs) {
            let bot = sigmoid(weights.dot(inputs));
            slope.axpy(
                row.weight * (bot - f64::from(u8::from(row.is_bot()))),
                inputs,
                1.0,
            );
            curvature.syger(row.weight * bot * (1.0 - bot), inputs, inputs, 1.0);
        }
        let Some(factors) = curvature.cholesky() else {
            break;
        };
        weights -= factors.solve(&slope);
    }
    for (term, weight) in terms.iter_mut().zip(&weights) {
        term.weight = *weight as f32;
    }
    Classifier::Logistic {
        bias: weights.get(width).map_or(0.0, |bias| *bias as f32),
        terms,
    }
}

pub fn sigmoid(log_odds: f64) -> f64 {
    1.0 / (1.0 + (-log_odds).exp())
}
