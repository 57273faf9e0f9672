//! Winslow's mouse mapping: seven features of a visit's movement, under one-class naive Bayes.

use kinesic_wire::record::{Measure, Stroke};

use crate::model::Buckets;
use crate::stats::mean;

pub const FEATURES: usize = 7;
/// A rest this long ends a motion.
const REST_MS: u32 = 500;

/// Logarithms of: segments, motions, mean motion length, mean motion time, mean speed, and the
/// variances of speed and of acceleration.
pub fn features(strokes: &[&Stroke]) -> Option<[f32; FEATURES]> {
    let end_ms = |stroke: &Stroke| stroke.start_ms.saturating_add(stroke.duration_ms.into());
    let motions = strokes
        .chunk_by(|a, b| b.start_ms.saturating_sub(end_ms(a)) < REST_MS)
        .count() as f32;
    let sum = |part: fn(&Stroke) -> u16| {
        strokes
            .iter()
            .map(|stroke| f32::from(part(stroke)))
            .sum::<f32>()
    };
    let (length_px, time_ms) = (
        sum(|stroke| stroke.length_px),
        sum(|stroke| stroke.duration_ms),
    );
    let (mut speed_variances, mut acceleration_variances) = (Vec::new(), Vec::new());
    for stroke in strokes {
        let shape = stroke.shape?;
        let speed = f32::from(stroke.length_px) / f32::from(stroke.duration_ms.max(1));
        speed_variances.push((shape.value(Measure::SpeedVariation) * speed).powi(2));
        acceleration_variances.push(shape.value(Measure::AccelerationSpread).powi(2));
    }
    let features = [
        sum(|stroke| stroke.points),
        motions,
        length_px / motions,
        time_ms / motions,
        length_px / time_ms.max(1.0),
        mean(&speed_variances)?,
        mean(&acceleration_variances)?,
    ];
    Some(features.map(|feature| feature.max(1e-9).ln()))
}

pub fn log_likelihood(model: &[Buckets], features: &[f32; FEATURES]) -> f32 {
    (model.iter().zip(features))
        .map(|(buckets, feature)| buckets.log_likelihood(*feature))
        .sum()
}
