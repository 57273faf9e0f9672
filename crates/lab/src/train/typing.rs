//! Fits the model of typing.

use kinesic_detect::dynamics::measure;
use kinesic_detect::dynamics::typing::{INPUTS, Rhythm};
use kinesic_detect::model::Parameters;
use kinesic_detect::visit::Typing;
use rayon::prelude::*;

use super::TrainError;
use super::boosted::Shape;
use super::lessons::Example;
use super::table::{Comparison, Row, balance, choose, step};
use crate::progress::Progress;

/// Of unseen people on every keyboard, many with only a few keys, this share is stopped.
const STOPPED_SHARE: f64 = 0.002;

pub fn fit(
    examples: &[&Example],
    seed: u64,
    parameters: &mut Parameters,
    progress: &dyn Progress,
) -> Result<Comparison, TrainError> {
    let mut rows: Vec<Row<'_>> = examples
        .par_iter()
        .filter_map(|example| row(example))
        .collect();
    balance(&mut rows);
    let shape = Shape {
        trees: 300,
        leaves: 16,
        learning_rate: 0.12,
        rising: Vec::new(),
        seed,
    };
    let chosen = choose("typing", &rows, &shape, progress)?;
    parameters.typing_calibration = chosen.calibrate(&rows, STOPPED_SHARE);
    parameters.typing = chosen.on_all;
    Ok(chosen.comparison)
}

fn row(example: &Example) -> Option<Row<'_>> {
    let rhythm = Rhythm::new(&Typing::new(&example.records.records))?;
    let context = [
        step(rhythm.gap_count() as f32, 1.0),
        rhythm.summary.hold.is_some().into(),
        rhythm.gaps.is_some().into(),
    ];
    Some(Row::new(example, measure(INPUTS, &rhythm), context))
}
