//! Fits the model of typing.

use kinesic_detect::dynamics::typing::{INPUTS, Rhythm};
use kinesic_detect::dynamics::{FULL_WEIGHT_GAPS, measure};
use kinesic_detect::model::Parameters;
use kinesic_detect::visit::Typing;
use rayon::prelude::*;

use super::TrainError;
use super::boosted::Shape;
use super::table::{Comparison, Row, balance, choose, step};
use super::training_set::Example;
use crate::progress::Progress;

/// Of unseen people on every keyboard, each with a field's worth of keys or more, this share is stopped.
const STOPPED_SHARE: f64 = 0.003;
/// Without hold times there is less to go on, and a stricter share would let most bots through.
const HOLDLESS_STOPPED_SHARE: f64 = 0.005;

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
        trees: 400,
        leaves: 16,
        learning_rate: 0.12,
        rising: Vec::new(),
        seed,
    };
    let chosen = choose("typing", &rows, &shape, progress)?;
    let ample = rows.into_iter().filter(
        |row| matches!(row.context, [gaps, ..] if gaps >= step(FULL_WEIGHT_GAPS as f32, 2.0)),
    );
    let (with_holds, holdless): (Vec<_>, Vec<_>) =
        ample.partition(|row| matches!(row.context, [_, 1, _]));
    parameters.typing_scale = chosen.calibrate(&with_holds, STOPPED_SHARE);
    parameters.holdless_typing_scale = chosen.calibrate(&holdless, HOLDLESS_STOPPED_SHARE);
    parameters.typing = chosen.on_all;
    Ok(chosen.comparison)
}

fn row(example: &Example) -> Option<Row<'_>> {
    let rhythm = Rhythm::new(&Typing::new(&example.records.records))?;
    let context = [
        step(rhythm.gap_count() as f32, 2.0),
        rhythm.summary.hold.is_some().into(),
        rhythm.gaps.is_some().into(),
    ];
    Some(Row::new(example, measure(INPUTS, &rhythm), context))
}
