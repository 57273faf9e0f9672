//! Fits the models of movement: single strokes first, then visits, from strokes' scores that were
//! made by models which never saw the person.

use kinesic_detect::dynamics::movement::{self, Movement};
use kinesic_detect::dynamics::{measure, strokes, winslow};
use kinesic_detect::model::{BUCKETS, Buckets, Classifier, Parameters};
use kinesic_wire::Record;
use kinesic_wire::record::{Measure, Stroke};
use rayon::prelude::*;

use super::boosted::Shape;
use super::table::{Comparison, Row, balance, choose, step};
use super::training_set::Example;
use super::{TrainError, isolation};
use crate::progress::Progress;
use crate::rng::SeededRng;

/// Of unseen people under every recorder, many with only a stroke or two, this share is stopped.
const STOPPED_SHARE: f64 = 0.002;

pub fn fit(
    examples: &[&Example],
    seed: u64,
    parameters: &mut Parameters,
    progress: &dyn Progress,
) -> Result<Vec<Comparison>, TrainError> {
    let mut rows: Vec<Row<'_>> = examples
        .iter()
        .flat_map(|example| stroke_rows(example))
        .collect();
    balance(&mut rows);
    let shape = Shape {
        trees: 450,
        leaves: 32,
        learning_rate: 0.18,
        rising: Vec::new(),
        seed,
    };
    let stroke = choose("stroke", &rows, &shape, progress)?;

    let rng = &mut SeededRng::new(seed, "pointer");
    let pieces: Vec<_> = examples
        .iter()
        .flat_map(|example| pieces(example, rng))
        .collect();
    let mut first_stage = |stroke, fold| first_stage(stroke, fold, &rows, &pieces, rng);
    let by_fold: Vec<_> = (stroke.by_fold.into_iter().zip(0..))
        .map(|(stroke, fold)| first_stage(stroke, Some(fold)))
        .collect();
    let on_all = first_stage(stroke.on_all, None);

    let mut rows: Vec<Row<'_>> = pieces
        .par_iter()
        .filter_map(|piece| movement_row(piece, &by_fold))
        .collect();
    balance(&mut rows);
    let is_suspicion = |name: &str| {
        name.ends_with("_odds")
            || name.starts_with("same_")
            || matches!(name, "isolation" | "winslow")
    };
    let rising =
        (movement::INPUTS.iter().enumerate()).filter(|(_, input)| is_suspicion(input.name));
    let shape = Shape {
        trees: 150,
        leaves: 8,
        learning_rate: 0.12,
        rising: rising.map(|(at, _)| at).collect(),
        seed,
    };
    let movement = choose("movement", &rows, &shape, progress)?;

    (parameters.stroke, parameters.isolation, parameters.winslow) =
        (on_all.stroke, on_all.isolation, on_all.winslow);
    parameters.movement_scale = movement.calibrate(&rows, STOPPED_SHARE);
    parameters.movement = movement.on_all;
    Ok(vec![stroke.comparison, movement.comparison])
}

/// Some of an example's strokes.
type Piece<'a> = (&'a Example, Vec<Record>);

fn stroke_rows(example: &Example) -> impl Iterator<Item = Row<'_>> {
    strokes::readable(&example.records.records)
        .into_iter()
        .map(move |stroke| {
            let context = [period_step(stroke), step(stroke.length_px.into(), 0.7), 0];
            Row::new(example, measure(strokes::INPUTS, stroke), context)
        })
}

/// All of the strokes, and shorter stretches of them: many visits hold only a few.
fn pieces<'a>(example: &'a Example, rng: &mut SeededRng) -> Vec<Piece<'a>> {
    let strokes = strokes::readable(&example.records.records);
    let mut lengths = vec![strokes.len(), 1 + rng.below(3), 3 + rng.below(6)];
    lengths.retain(|length| (1..=strokes.len()).contains(length));
    lengths.dedup();
    let piece = |length| {
        let stretch = strokes
            .iter()
            .skip(rng.below(strokes.len() - length + 1))
            .take(length);
        (
            example,
            stretch
                .map(|stroke| Record::Stroke((*stroke).clone()))
                .collect(),
        )
    };
    lengths.into_iter().map(piece).collect()
}

/// The stroke classifier, with the two one-class models fitted on the people outside `fold`.
fn first_stage(
    stroke: Classifier,
    fold: Option<usize>,
    rows: &[Row<'_>],
    pieces: &[Piece<'_>],
    rng: &mut SeededRng,
) -> Parameters {
    let teaches = |example: &Example| example.family.is_none() && Some(example.fold) != fold;
    let people: Vec<&[f32]> = rows
        .iter()
        .filter(|row| teaches(row.example))
        .map(|row| &*row.inputs)
        .collect();
    let visits = pieces.iter().filter(|(example, _)| teaches(example));
    let features: Vec<_> = visits
        .filter_map(|(_, records)| winslow::features(&strokes::readable(records)))
        .collect();
    let column = |feature| {
        features
            .iter()
            .filter_map(move |features| features.get(feature).copied())
    };
    Parameters {
        stroke,
        isolation: isolation::fit(&people, rng),
        winslow: (0..winslow::FEATURES)
            .map(|feature| buckets(column(feature)))
            .collect(),
        ..Parameters::default()
    }
}

fn buckets(values: impl Iterator<Item = f32> + Clone) -> Buckets {
    let mut buckets = Buckets {
        low: values.clone().reduce(f32::min).unwrap_or(0.0),
        high: values.clone().reduce(f32::max).unwrap_or(0.0),
        counts: vec![0; BUCKETS],
    };
    for value in values {
        if let Some(count) = buckets
            .bucket(value)
            .and_then(|bucket| buckets.counts.get_mut(bucket))
        {
            *count += 1;
        }
    }
    buckets
}

fn movement_row<'a>((example, records): &Piece<'a>, by_fold: &[Parameters]) -> Option<Row<'a>> {
    let movement = Movement::new(records, by_fold.get(example.fold)?)?;
    let context = [
        period_step(strokes::readable(records).first()?),
        step(records.len() as f32, 1.5),
        0,
    ];
    let mut inputs = measure(movement::INPUTS, &movement);
    inputs.truncate(movement::PORTABLE_INPUTS);
    Some(Row::new(example, inputs, context))
}

fn period_step(stroke: &Stroke) -> u8 {
    stroke
        .shape
        .map_or(0, |shape| step(shape.value(Measure::Period), 2.0))
}
