//! What the model is told about one stroke.

use kinesic_wire::Record;
use kinesic_wire::record::{Device, Measure, Stroke};

use super::Input;
use super::causes::{ENDS, OUTLINE, SPEED, TEXTURE};
use super::path::Path;
use crate::stats::share;

/// Earlier strokes of a long visit add time to scoring, and little to the result.
const MAX_STROKES: usize = 40;

macro_rules! shape {
    ($name:literal, $cause:ident, $measure:ident) => {
        Input {
            name: $name,
            cause: Some(&$cause),
            measure: |stroke| Some(stroke.shape?.byte(Measure::$measure).into()),
        }
    };
}

macro_rules! path {
    ($name:literal, $cause:expr, |$path:ident| $measure:expr) => {
        Input {
            name: $name,
            cause: $cause,
            measure: |stroke| Path::of(stroke).and_then(|$path| $measure),
        }
    };
}

pub const INPUTS: &[Input<Stroke>] = &[
    Input {
        name: "length",
        cause: None,
        measure: |stroke| Some(log(stroke.length_px)),
    },
    Input {
        name: "period",
        cause: None,
        // Coarse, or it would name the recorder.
        measure: |stroke| Some((log_of(stroke, Measure::Period)? - 0.2).floor()),
    },
    Input {
        name: "duration",
        cause: Some(&SPEED),
        measure: |stroke| Some(log(stroke.duration_ms)),
    },
    Input {
        name: "mean_speed",
        cause: Some(&SPEED),
        measure: |stroke| Some(log(stroke.length_px) - log(stroke.duration_ms)),
    },
    Input {
        name: "mean_step",
        cause: None,
        measure: |stroke| Some(log_step(stroke)),
    },
    Input {
        name: "detour",
        cause: Some(&OUTLINE),
        measure: |stroke| {
            Some(
                (log(stroke.length_px) - log(stroke.distance_px))
                    .max(0.0)
                    .sqrt(),
            )
        },
    },
    Input {
        name: "relative_roughness",
        cause: Some(&TEXTURE),
        measure: |stroke| Some(log_of(stroke, Measure::Roughness)? - log_step(stroke)),
    },
    Input {
        name: "relative_residual",
        cause: Some(&OUTLINE),
        measure: |stroke| Some(log_of(stroke, Measure::FineResidual)? - log(stroke.length_px)),
    },
    Input {
        name: "residual_over_noise",
        cause: Some(&TEXTURE),
        measure: |stroke| {
            Some(log_of(stroke, Measure::CoarseResidual)? - log_of(stroke, Measure::Roughness)?)
        },
    },
    Input {
        name: "relative_first_step",
        cause: Some(&ENDS),
        measure: |stroke| Some(log_of(stroke, Measure::FirstStep)? - log_step(stroke)),
    },
    Input {
        name: "relative_last_step",
        cause: Some(&ENDS),
        measure: |stroke| Some(log_of(stroke, Measure::LastStep)? - log_step(stroke)),
    },
    Input {
        name: "peak_over_mean",
        cause: Some(&SPEED),
        measure: |stroke| {
            Some(
                log_of(stroke, Measure::PeakSpeed)? - log(stroke.length_px)
                    + log(stroke.duration_ms),
            )
        },
    },
    shape!("bow", OUTLINE, Bow),
    shape!("turns", OUTLINE, Turns),
    shape!("coarse_residual", OUTLINE, CoarseResidual),
    shape!("fine_residual", OUTLINE, FineResidual),
    shape!("roughness", TEXTURE, Roughness),
    shape!("turn_persistence", TEXTURE, TurnPersistence),
    shape!("reversals", TEXTURE, Reversals),
    shape!("axis_steps", TEXTURE, AxisSteps),
    shape!("step_roughness", TEXTURE, StepRoughness),
    shape!("unit_steps", ENDS, UnitSteps),
    shape!("first_step", ENDS, FirstStep),
    shape!("last_step", ENDS, LastStep),
    shape!("overshoot", ENDS, Overshoot),
    shape!("launch_angle", ENDS, LaunchAngle),
    shape!("landing_angle", ENDS, LandingAngle),
    shape!("submovements", ENDS, Submovements),
    shape!("pauses", ENDS, Pauses),
    shape!("longest_step", SPEED, LongestStep),
    shape!("speed_variation", SPEED, SpeedVariation),
    shape!("peak_speed", SPEED, PeakSpeed),
    shape!("peak_time", SPEED, PeakTime),
    shape!("launch_time", SPEED, LaunchTime),
    shape!("half_time", SPEED, HalfTime),
    shape!("landing_time", SPEED, LandingTime),
    shape!("jerk", SPEED, Jerk),
    shape!("profile_residual", SPEED, ProfileResidual),
    shape!("speed_by_curvature", SPEED, SpeedByCurvature),
    shape!("step_by_gap", SPEED, StepByGap),
    shape!("fast_turning", OUTLINE, FastTurning),
    shape!("ripple", SPEED, Ripple),
    path!("slant", None, |path| Some(path.slant())),
    path!("coarse_axis_steps", Some(&TEXTURE), |path| path
        .axis_steps()),
    path!("inflections", Some(&OUTLINE), |path| path.inflections()),
    path!("turn_change", Some(&OUTLINE), |path| path.turn_change()),
    path!("sharpest_turn", Some(&OUTLINE), |path| path.sharpest_turn()),
    path!("aim_error", Some(&ENDS), |path| path.aim_error()),
    path!("sideways_jerk", Some(&TEXTURE), |path| path.sideways_jerk()),
    path!("log_speed_spread", Some(&SPEED), |path| path
        .log_speed_spread()),
];

/// The latest strokes that the model can read.
pub fn readable(records: &[Record]) -> Vec<&Stroke> {
    if is_steered(records) {
        return Vec::new();
    }
    let strokes = records.iter().rev().filter_map(|record| match record {
        Record::Stroke(stroke) if is_readable(stroke) => Some(stroke),
        _ => None,
    });
    let mut latest: Vec<_> = strokes.take(MAX_STROKES).collect();
    latest.reverse();
    latest
}

/// Mouse Keys and a switch's gliding cursor go only along the axes and diagonals. Their strokes are
/// a program's, though a person steers them, so they say nothing either way.
pub(crate) fn is_steered(records: &[Record]) -> bool {
    const MIN_COMPASS_SHARE: f32 = 0.75;
    const MAX_PX_PER_MS: u32 = 1;
    let steered = records.iter().filter_map(|record| match record {
        Record::Stroke(stroke) if is_readable(stroke) && stroke.device == Device::Mouse => {
            let is_slow =
                u32::from(stroke.length_px) < MAX_PX_PER_MS * u32::from(stroke.duration_ms);
            Some(is_slow && Path::of(stroke)?.compass_steps()? >= MIN_COMPASS_SHARE)
        }
        _ => None,
    });
    share(3, steered) == Some(1.0)
}

/// A chain of jumps, as from an eye tracker, has no motor structure to read.
fn is_readable(stroke: &Stroke) -> bool {
    const JUMP_PX: u16 = 100;
    let jumps = stroke.length_px > stroke.points.saturating_mul(JUMP_PX);
    stroke.shape.is_some() && !stroke.untrusted && !jumps
}

pub(super) fn log(count: u16) -> f32 {
    f32::from(count).ln_1p()
}

fn log_step(stroke: &Stroke) -> f32 {
    log(stroke.length_px) - log(stroke.points)
}

fn log_of(stroke: &Stroke, measure: Measure) -> Option<f32> {
    Some(stroke.shape?.value(measure).ln())
}
