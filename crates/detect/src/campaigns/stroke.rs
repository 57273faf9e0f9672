//! One stroke as 24 bytes that turning, scaling, bending and jitter leave nearly unchanged.

use kinesic_wire::Record;
use kinesic_wire::record::{Measure, Stroke};

use crate::copies::is_flick;
use crate::copies::profile::Profile;
use crate::dynamics::strokes::readable;

pub const DIMENSIONS: usize = 24;
pub type Descriptor = Profile<DIMENSIONS>;

const STROKES_PER_VISIT: usize = 8;
/// A smaller or briefer stroke has too little detail to be recognised.
const MIN_DISTANCE_PX: u16 = 40;
const MIN_STEPS: usize = 4;
/// A loop's two ends give it no direction or size.
const MAX_DETOUR: f32 = 8.0;
/// Two uses of one recording differ by less than this in 70% of their values.
const NOISE: f32 = 4.0;

/// A stroke, turned and scaled so that it leads from (0, 0) to (1, 0) as time goes from 0 to 1.
struct Outline(Vec<Point>);

#[derive(Clone, Copy, Default)]
struct Point {
    t: f32,
    x: f32,
    y: f32,
    /// The share of the path's length that lies before it.
    arc: f32,
}

/// Of the visit's longest strokes.
pub fn descriptors(records: &[Record]) -> Box<[Descriptor]> {
    let mut strokes = readable(records);
    strokes.sort_by_key(|stroke| std::cmp::Reverse(stroke.length_px));
    let described = strokes.into_iter().filter_map(describe);
    described.take(STROKES_PER_VISIT).collect()
}

fn describe(stroke: &Stroke) -> Option<Descriptor> {
    use Measure::*;
    let (outline, shape) = (Outline::of(stroke)?, stroke.shape?);
    let (byte, log) = (|of| f32::from(shape.byte(of)), |of| shape.value(of).ln());
    let [length, duration] = [stroke.length_px, stroke.duration_ms].map(|it| f32::from(it).ln_1p());
    let at = |time| outline.at(time, |point| point.t);
    let along = |arc| outline.at(arc, |point| point.arc);
    let log_time = |from, to| (along(to).t - along(from).t + 0.03).ln();
    let landing = (byte(LandingTime) - byte(HalfTime)).max(0.0);
    // Each value, its median among people, and the noise between two uses of one recording.
    let values: [_; DIMENSIONS] = [
        (at(0.25).x, 0.54, 0.03),
        (at(0.625).x, 0.9, 0.012),
        (at(0.875).x, 0.98, 0.006),
        (at(0.125).y, 0.0, 0.009),
        (at(0.5).y, 0.0, 0.01),
        (at(0.875).y, 0.0, 0.005),
        (along(0.75).y, 0.0, 0.01),
        (along(0.875).y, 0.0, 0.006),
        (log_time(0.5, 0.7), -1.85, 0.09),
        (log_time(0.7, 0.85), -1.75, 0.1),
        (duration, 6.5, 0.086),
        (duration + log_time(0.03, 0.97), 6.3, 0.093),
        (f32::from(stroke.distance_px).ln(), 4.85, 0.2),
        (byte(Bow), 163.0, 4.0),
        (byte(LaunchAngle), 100.0, 4.0),
        (byte(SpeedVariation), 60.0, 2.0),
        (byte(LandingTime), 150.0, 4.0),
        (byte(Jerk), 186.0, 7.0),
        (byte(ProfileResidual), 113.0, 5.0),
        (log(CoarseResidual) - length, -4.2, 0.14),
        (log(FineResidual) - length, -5.3, 0.21),
        (log(PeakSpeed) - length + duration, 1.5, 0.105),
        (
            log(AccelerationSpread) - length + 2.0 * duration,
            2.6,
            0.126,
        ),
        ((landing + 8.0).ln(), 4.2, 0.05),
    ];
    let scaled = values.map(|(value, median, noise)| NOISE * (value - median) / noise);
    Some(Profile::new(scaled.into_iter()))
}

impl Outline {
    fn of(stroke: &Stroke) -> Option<Self> {
        let mut end = Point::default();
        let mut points = vec![end];
        for step in &stroke.path {
            let (dx, dy) = (f32::from(step.dx), f32::from(step.dy));
            end = Point {
                t: end.t + f32::from(step.dt_ms),
                x: end.x + dx,
                y: end.y + dy,
                arc: end.arc + dx.hypot(dy),
            };
            points.push(end);
        }
        let distance = end.x.hypot(end.y);
        let is_detailed = stroke.path.len() >= MIN_STEPS && !is_flick(stroke) && end.t > 0.0;
        let is_a_reach = distance >= MIN_DISTANCE_PX.into() && end.arc <= MAX_DETOUR * distance;
        let normalise = |point: Point| Point {
            t: point.t / end.t,
            x: (point.x * end.x + point.y * end.y) / distance.powi(2),
            y: (point.y * end.x - point.x * end.y) / distance.powi(2),
            arc: point.arc / end.arc,
        };
        (is_detailed && is_a_reach).then(|| Self(points.into_iter().map(normalise).collect()))
    }

    /// The point at which `axis`, which never falls, reaches `value`.
    fn at(&self, value: f32, axis: fn(&Point) -> f32) -> Point {
        let mut steps = self.0.array_windows();
        let Some([a, b]) = steps.find(|[_, b]| axis(b) >= value) else {
            return Point::default();
        };
        let share = (value - axis(a)) / (axis(b) - axis(a));
        let between = |from: f32, to: f32| from + share * (to - from);
        Point {
            t: between(a.t, b.t),
            x: between(a.x, b.x),
            y: between(a.y, b.y),
            arc: between(a.arc, b.arc),
        }
    }
}
