//! What the model is told about a visit's movement as a whole.

use kinesic_wire::Record;
use kinesic_wire::record::{Device, Measure, Shape};

use super::causes::{ENDS, OUTLIER, OUTLINE, SAMENESS, SPEED, TEXTURE};
use super::{Input, measure, strokes, winslow};
use crate::model::Parameters;
use crate::stats::{Sorted, correlation, deviation, mean, share};

pub struct Movement {
    /// Each stroke's inputs.
    pub inputs: Vec<Vec<f32>>,
    /// Most strokes were made by a finger or a pen.
    pub by_touch: bool,
    shapes: Vec<Shape>,
    /// Each stroke's log distance and log duration.
    reaches: Vec<(f32, f32)>,
    log_odds: Sorted,
    weighted_log_odds: f32,
    depths: Vec<f32>,
    log_likelihood: f32,
}

pub const INPUTS: &[Input<Movement>] = &[
    Input {
        name: "strokes",
        cause: None,
        measure: |m| Some((m.shapes.len() as f32).ln()),
    },
    Input {
        name: "typical_odds",
        cause: None,
        measure: |m| Some(m.weighted_log_odds),
    },
    Input {
        name: "summed_odds",
        cause: None,
        measure: |m| Some(m.weighted_log_odds * (m.shapes.len().min(12) as f32).sqrt()),
    },
    Input {
        name: "low_odds",
        cause: None,
        measure: |m| Some(m.log_odds.quantile(0.25)),
    },
    Input {
        name: "high_odds",
        cause: None,
        measure: |m| Some(m.log_odds.quantile(0.75)),
    },
    Input {
        name: "isolation",
        cause: Some(&OUTLIER),
        measure: |m| Some(-mean(&m.depths)?),
    },
    Input {
        name: "winslow",
        cause: Some(&OUTLIER),
        measure: |m| Some(-m.log_likelihood),
    },
    Input {
        name: "same_half_time",
        cause: Some(&SAMENESS),
        measure: |m| m.sameness(Measure::HalfTime),
    },
    Input {
        name: "same_landing_time",
        cause: Some(&SAMENESS),
        measure: |m| m.sameness(Measure::LandingTime),
    },
    Input {
        name: "same_speed_variation",
        cause: Some(&SAMENESS),
        measure: |m| m.sameness(Measure::SpeedVariation),
    },
    Input {
        name: "same_ripple",
        cause: Some(&SAMENESS),
        measure: |m| m.sameness(Measure::Ripple),
    },
    Input {
        name: "same_peak_speed",
        cause: Some(&SAMENESS),
        measure: |m| m.sameness(Measure::PeakSpeed),
    },
    Input {
        name: "same_last_step",
        cause: Some(&SAMENESS),
        measure: |m| m.sameness(Measure::LastStep),
    },
    Input {
        name: "mean_launch_angle",
        cause: Some(&ENDS),
        measure: |m| m.typical(Measure::LaunchAngle),
    },
    Input {
        name: "mean_landing_angle",
        cause: Some(&ENDS),
        measure: |m| m.typical(Measure::LandingAngle),
    },
    Input {
        name: "mean_overshoot",
        cause: Some(&ENDS),
        measure: |m| m.typical(Measure::Overshoot),
    },
    Input {
        name: "mean_ripple",
        cause: Some(&SPEED),
        measure: |m| m.typical(Measure::Ripple),
    },
    Input {
        name: "mean_half_time",
        cause: Some(&SPEED),
        measure: |m| m.typical(Measure::HalfTime),
    },
    Input {
        name: "mean_speed_by_curvature",
        cause: Some(&SPEED),
        measure: |m| m.typical(Measure::SpeedByCurvature),
    },
    Input {
        name: "mean_fast_turning",
        cause: Some(&OUTLINE),
        measure: |m| m.typical(Measure::FastTurning),
    },
    Input {
        name: "mean_turn_persistence",
        cause: Some(&TEXTURE),
        measure: |m| m.typical(Measure::TurnPersistence),
    },
    Input {
        name: "mean_reversals",
        cause: Some(&TEXTURE),
        measure: |m| m.typical(Measure::Reversals),
    },
    Input {
        name: "mean_axis_steps",
        cause: Some(&TEXTURE),
        measure: |m| m.typical(Measure::AxisSteps),
    },
    Input {
        name: "fitts",
        cause: Some(&SAMENESS),
        measure: |m| correlation(m.reaches.iter().copied()),
    },
    Input {
        name: "mean_pauses",
        cause: Some(&ENDS),
        measure: |m| m.typical(Measure::Pauses),
    },
    Input {
        name: "mean_submovements",
        cause: Some(&ENDS),
        measure: |m| m.typical(Measure::Submovements),
    },
    Input {
        name: "same_bow",
        cause: Some(&SAMENESS),
        measure: |m| m.sameness(Measure::Bow),
    },
    Input {
        name: "least_odds",
        cause: None,
        measure: |m| Some(m.log_odds.quantile(0.0)),
    },
    Input {
        name: "mean_speed",
        cause: Some(&SPEED),
        measure: |m| m.pace(|distance, duration| distance - duration),
    },
    Input {
        name: "mean_duration",
        cause: Some(&SPEED),
        measure: |m| m.pace(|_, duration| duration),
    },
    Input {
        name: "mean_duration_for_distance",
        cause: Some(&SPEED),
        measure: |m| m.pace(|distance, duration| duration - DURATION_EXPONENT * distance),
    },
];

/// The inputs after so many measure pace, which depends on the page as much as on the hand. Only
/// trees that are fitted on one site's own labels read them.
pub const PORTABLE_INPUTS: usize = 28;
/// A reach's duration grows about as this power of its distance.
const DURATION_EXPONENT: f32 = 0.4;
/// Fewer show no habit.
const MIN_STROKES: usize = 4;

impl Movement {
    /// `None` with no stroke to read.
    pub fn new(records: &[Record], parameters: &Parameters) -> Option<Self> {
        let strokes = strokes::readable(records);
        let inputs: Vec<_> = strokes
            .iter()
            .map(|stroke| measure(strokes::INPUTS, stroke))
            .collect();
        let log_odds: Vec<f32> = inputs
            .iter()
            .map(|inputs| parameters.stroke.log_odds(inputs))
            .collect();
        // A longer stroke shows more, and a bot cannot hide its reaches among small wiggles.
        let weights: Vec<f32> = strokes
            .iter()
            .map(|stroke| f32::from(stroke.length_px.clamp(1, 400)).sqrt())
            .collect();
        let weighted: f32 = log_odds
            .iter()
            .zip(&weights)
            .map(|(odds, weight)| odds * weight)
            .sum();
        Some(Self {
            log_likelihood: winslow::log_likelihood(
                &parameters.winslow,
                &winslow::features(&strokes)?,
            ),
            by_touch: share(
                1,
                strokes
                    .iter()
                    .map(|stroke| matches!(stroke.device, Device::Touch | Device::Pen)),
            )? > 0.5,
            shapes: strokes.iter().filter_map(|stroke| stroke.shape).collect(),
            reaches: (strokes.iter())
                .map(|stroke| {
                    (
                        strokes::log(stroke.distance_px),
                        strokes::log(stroke.duration_ms),
                    )
                })
                .collect(),
            weighted_log_odds: weighted / weights.iter().sum::<f32>(),
            log_odds: Sorted::new(log_odds)?,
            depths: inputs
                .iter()
                .map(|inputs| parameters.isolation.score(inputs))
                .collect(),
            inputs,
        })
    }

    /// Whether the pointer often doubles back, as with a tremor, or is seen only now and then.
    pub fn is_shaky_or_coarse(&self) -> bool {
        let median = |measure| {
            Sorted::new(self.shapes.iter().map(|shape| shape.value(measure)))
                .map_or(0.0, |values| values.median())
        };
        median(Measure::Reversals) >= 0.1 || median(Measure::Period) >= 50.0
    }

    /// The mean of a measure, where there are enough strokes for it to be a habit.
    fn typical(&self, measure: Measure) -> Option<f32> {
        mean(&self.habit(measure)?)
    }

    /// The mean of a function of each stroke's log distance and log duration.
    fn pace(&self, of: fn(f32, f32) -> f32) -> Option<f32> {
        let values = (self.reaches.iter()).map(|(distance, duration)| of(*distance, *duration));
        mean(&Vec::from_iter(values)).filter(|_| self.reaches.len() >= MIN_STROKES)
    }

    fn habit(&self, measure: Measure) -> Option<Vec<f32>> {
        (self.shapes.len() >= MIN_STROKES).then(|| {
            self.shapes
                .iter()
                .map(|shape| shape.byte(measure).into())
                .collect()
        })
    }

    /// Rises as the strokes agree in a measure. A generator has one profile; an arm has many.
    fn sameness(&self, measure: Measure) -> Option<f32> {
        Some(-(deviation(&self.habit(measure)?)? + 1.0).ln())
    }
}
