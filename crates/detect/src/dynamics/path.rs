//! Measures of a stroke's coarse path, which has at most one point in 50 ms.

use kinesic_wire::record::{PathStep, Stroke};

use crate::stats::{deviation, mean, share};

const MIN_STEPS: usize = 3;
/// In a shorter step, direction is mostly the pixel grid's.
const DIRECTED_PX: f32 = 3.0;
/// Added to speeds before they are compared, so that a standstill is not infinitely slow.
const CREEP_PX_PER_MS: f32 = 0.02;

#[derive(Clone, Copy)]
pub struct Path<'a>(&'a [PathStep]);

type Vector = (f32, f32);

impl<'a> Path<'a> {
    /// `None` for a brief stroke, and for one whose path was given up to fit a token.
    pub fn of(stroke: &'a Stroke) -> Option<Self> {
        (stroke.path.len() >= MIN_STEPS).then_some(Self(&stroke.path))
    }

    /// From 0 for a stroke along an axis to 1 for a diagonal.
    pub fn slant(self) -> f32 {
        let (dx, dy) = self.chord();
        dx.abs().min(dy.abs()) / dx.abs().max(dy.abs()).max(1.0)
    }

    /// The share of steps that are exactly horizontal or vertical.
    pub fn axis_steps(self) -> Option<f32> {
        share(2, self.directed().map(|(dx, dy)| dx == 0.0 || dy == 0.0))
    }

    /// The share of steps along an axis or a diagonal, within a pixel.
    pub fn compass_steps(self) -> Option<f32> {
        let is_compass =
            |(dx, dy): Vector| dx == 0.0 || dy == 0.0 || (dx.abs() - dy.abs()).abs() <= 1.0;
        share(1, self.directed().map(is_compass))
    }

    /// The share of turns that go the other way from the one before.
    pub fn inflections(self) -> Option<f32> {
        share(1, self.turns().array_windows().map(|[a, b]| a * b < 0.0))
    }

    /// The mean change of the turn from one step to the next.
    pub fn turn_change(self) -> Option<f32> {
        let turns = self.turns();
        mean(&Vec::from_iter(
            turns.array_windows().map(|[a, b]| (b - a).abs()),
        ))
    }

    pub fn sharpest_turn(self) -> Option<f32> {
        self.turns().into_iter().map(f32::abs).reduce(f32::max)
    }

    /// The angle by which the fastest step would have missed the end.
    pub fn aim_error(self) -> Option<f32> {
        let rest = Self(self.0.get(self.fastest()?..)?);
        Some(turn(offset(rest.0.first()?), rest.chord()).abs())
    }

    /// The mean second difference of the sideways speed, in px/ms.
    pub fn sideways_jerk(self) -> Option<f32> {
        let chord = self.chord();
        let sideways = |step: &PathStep| cross(chord, offset(step)) / norm(chord) / duration(step);
        let speeds = Vec::from_iter(self.0.iter().map(sideways));
        let jerks = speeds
            .array_windows()
            .map(|[a, b, c]| (a - 2.0 * b + c).abs());
        mean(&Vec::from_iter(jerks))
    }

    pub fn log_speed_spread(self) -> Option<f32> {
        let log = |step| (speed(step) + CREEP_PX_PER_MS).ln();
        deviation(&Vec::from_iter(self.0.iter().map(log)))
    }

    fn chord(self) -> Vector {
        (self.0.iter().map(offset)).fold((0.0, 0.0), |(x, y), (dx, dy)| (x + dx, y + dy))
    }

    fn directed(self) -> impl Iterator<Item = Vector> {
        (self.0.iter().map(offset)).filter(|step| norm(*step) >= DIRECTED_PX)
    }

    fn turns(self) -> Vec<f32> {
        let turns = self.directed().zip(self.directed().skip(1));
        turns.map(|(from, to)| turn(from, to)).collect()
    }

    fn fastest(self) -> Option<usize> {
        let speeds = self.0.iter().map(speed).enumerate();
        Some(speeds.max_by(|(_, a), (_, b)| a.total_cmp(b))?.0)
    }
}

fn offset(step: &PathStep) -> Vector {
    (step.dx.into(), step.dy.into())
}

/// The last step can be as short as one event, whose time says little.
fn duration(step: &PathStep) -> f32 {
    f32::from(step.dt_ms).max(8.0)
}

fn speed(step: &PathStep) -> f32 {
    norm(offset(step)) / duration(step)
}

fn norm(vector: Vector) -> f32 {
    dot(vector, vector).sqrt()
}

fn dot(a: Vector, b: Vector) -> f32 {
    a.0 * b.0 + a.1 * b.1
}

fn cross(a: Vector, b: Vector) -> f32 {
    a.0 * b.1 - a.1 * b.0
}

fn turn(from: Vector, to: Vector) -> f32 {
    cross(from, to).atan2(dot(from, to))
}
