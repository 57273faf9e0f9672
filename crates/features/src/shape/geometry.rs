//! The measures that ignore time, and so survive coarse clocks and clumped events.

use kinesic_wire::record::{Measure, Shape};

use super::{Point, Spacing, angle, cross, dot, resample, residual};
use crate::stats::{Correlation, Moments, norm};

const TURN_RAD: f32 = 0.3;
/// Between closer points, direction is mostly the pixel grid's.
const TURN_SPACING_PX: f32 = 5.0;
const UNIT_STEP_PX: f32 = 1.5;
const EVEN_STEPS: usize = 30;

pub fn measure(points: &[Point], length: f32, shape: &mut Shape) -> Option<()> {
    outline(points, length, shape)?;
    steps(points, length, shape)?;
    texture(points, shape);
    turns(points, shape)
}

fn outline(points: &[Point], length: f32, shape: &mut Shape) -> Option<()> {
    let (first, last) = (points.first()?, points.last()?);
    let chord = first.to(last);
    let distance = first.distance(last).max(1.0);
    let (mut bow, mut reach) = (0.0_f32, 0.0_f32);
    for point in points {
        bow = bow.max(cross(chord, first.to(point)).abs() / distance);
        reach = reach.max(dot(chord, first.to(point)) / distance);
    }
    shape.set(Measure::Bow, bow / length);
    shape.set(Measure::Overshoot, (reach - distance) / length);

    let even = resample(points, EVEN_STEPS, Spacing::Distance);
    let (launch, landing) = (even.get(EVEN_STEPS / 10)?, even.get(EVEN_STEPS * 9 / 10)?);
    shape.set(Measure::LaunchAngle, angle(chord, first.to(launch)));
    shape.set(Measure::LandingAngle, angle(chord, landing.to(last)));
    let (mut xs, mut ys) = (Vec::new(), Vec::new());
    for point in &even {
        xs.push(point.x - first.x);
        ys.push(point.y - first.y);
    }
    let distance_from_curve = |degree| norm(residual(&xs, degree), residual(&ys, degree));
    shape.set(Measure::CoarseResidual, distance_from_curve(3));
    shape.set(Measure::FineResidual, distance_from_curve(7));
    Some(())
}

fn steps(points: &[Point], length: f32, shape: &mut Shape) -> Option<()> {
    let (mut unit, mut on_axis) = (Moments::default(), Moments::default());
    let mut longest = 0.0_f32;
    for [a, b] in points.array_windows() {
        let step = a.distance(b);
        longest = longest.max(step);
        unit.add_flag(step < UNIT_STEP_PX);
        if step >= UNIT_STEP_PX {
            on_axis.add_flag(a.x == b.x || a.y == b.y);
        }
    }
    shape.set(Measure::UnitSteps, unit.mean());
    shape.set(Measure::AxisSteps, on_axis.mean());
    shape.set(Measure::LongestStep, longest / length);
    let ([a, b], [y, z]) = (points.first_chunk()?, points.last_chunk()?);
    shape.set(Measure::FirstStep, a.distance(b));
    shape.set(Measure::LastStep, y.distance(z));
    Some(())
}

fn texture(points: &[Point], shape: &mut Shape) {
    let (mut roughness, mut reversals) = (Moments::default(), Moments::default());
    let mut persistence = Correlation::default();
    let mut previous = None;
    for [a, b, c] in points.array_windows() {
        let offset = cross(a.to(c), a.to(b)) / a.distance(c).max(1.0);
        roughness.add(offset.abs());
        reversals.add_flag(dot(a.to(b), b.to(c)) < 0.0);
        if let Some(previous) = previous.replace(offset) {
            persistence.add(previous, offset);
        }
    }
    shape.set(Measure::Roughness, roughness.mean());
    shape.set(Measure::Reversals, reversals.mean());
    shape.set(Measure::TurnPersistence, persistence.value());

    let (mut unevenness, mut total) = (0.0, 0.0);
    for [a, b, c, d] in points.array_windows() {
        let around = (a.distance(b) + c.distance(d)) / 2.0;
        unevenness += (b.distance(c) - around).abs();
        total += around;
    }
    shape.set(Measure::StepRoughness, unevenness / total);
}

fn turns(points: &[Point], shape: &mut Shape) -> Option<()> {
    let mut turns = Moments::default();
    let mut kept = points.first()?;
    let mut heading = None;
    for point in points {
        if kept.distance(point) >= TURN_SPACING_PX {
            if let Some(previous) = heading.replace(kept.to(point)) {
                turns.add_flag(angle(previous, kept.to(point)) > TURN_RAD);
            }
            kept = point;
        }
    }
    shape.set(Measure::Turns, turns.mean());
    Some(())
}
