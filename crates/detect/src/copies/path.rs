//! The pointer's way through a visit, free of position, size and tempo.
//!
//! One form leads everyone along much the same way, so a like outline only nominates a copy. The
//! reaches confirm it: two people never keep time with each other for the length of a form.

use kinesic_wire::Record;
use kinesic_wire::record::{Device, Stroke};
use serde::{Deserialize, Serialize};

use super::prefilter::Probe;
use super::profile::{Profile, centred};
use crate::stats::{Sorted, mean};

const WAYPOINTS: usize = 21;
const MAX_REACHES: usize = 10;
/// Any two reaches can be made to keep time, so it takes two more to prove anything.
const MIN_REACHES: usize = 4;
const MIN_REACH_PX: f32 = 30.0;
const LAG_MS: f32 = 45.0;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Path {
    /// Places at even distances along the way, and the log times between them.
    outline: Profile<64>,
    /// The longest, in order of time.
    reaches: Box<[Point]>,
}

/// A place and its time; or a reach, as its displacement and the time at which it was half done.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
struct Point {
    t: f32,
    x: f32,
    y: f32,
}

impl Path {
    pub fn of(records: &[Record]) -> Option<Self> {
        let strokes: Vec<Vec<Point>> = crate::dynamics::strokes::readable(records)
            .into_iter()
            .filter(|stroke| !is_flick(stroke))
            .map(points)
            .collect();
        let mut reaches: Vec<Point> = strokes.iter().filter_map(|stroke| reach(stroke)).collect();
        reaches.sort_by(|a, b| b.size().total_cmp(&a.size()));
        reaches.truncate(MAX_REACHES);
        reaches.sort_by(|a, b| a.t.total_cmp(&b.t));
        (reaches.len() >= MIN_REACHES).then_some(Self {
            outline: outline(strokes.concat())?,
            reaches: reaches.into(),
        })
    }

    pub fn probe(&self) -> Probe<'_> {
        Some((self.outline.values(), outline_limit(self.reaches.len())))
    }

    pub fn matches(&self, other: &Self) -> bool {
        let reaches = self.reaches.len().min(other.reaches.len());
        if self.outline.distance(&other.outline) > outline_limit(reaches) {
            return false;
        }
        let needed = MIN_REACHES.max(reaches.div_ceil(2));
        let firsts = anchors(self.reaches.iter(), other.reaches.iter());
        if firsts.is_empty() {
            return false;
        }
        let lasts = anchors(self.reaches.iter().rev(), other.reaches.iter().rev());
        firsts.iter().any(|first| {
            lasts.iter().any(|last| {
                self.agreeing_reaches(other, *first, *last)
                    .is_some_and(|count| count >= needed)
            })
        })
    }

    /// How many reaches agree, once the `first` two and the `last` two do.
    fn agreeing_reaches(
        &self,
        other: &Self,
        first: [&Point; 2],
        last: [&Point; 2],
    ) -> Option<usize> {
        let ([start, other_start], [end, other_end]) = (first, last);
        let tempo = Some((end.t - start.t) / (other_end.t - other_start.t))
            .filter(|tempo| (0.3..3.0).contains(tempo))?;
        let zoom = (start.size() + end.size()) / (other_start.size() + other_end.size());
        let agree = |a: &Point, b: &Point| {
            let on_time = (a.t - start.t - tempo * (b.t - other_start.t)).abs() <= LAG_MS;
            on_time && (a.x - zoom * b.x).hypot(a.y - zoom * b.y) <= a.slack_px()
        };
        let count = || {
            self.reaches
                .iter()
                .filter(|a| other.reaches.iter().any(|b| agree(a, b)))
                .count()
        };
        (agree(start, other_start) && agree(end, other_end)).then(count)
    }
}

impl Point {
    fn size(&self) -> f32 {
        self.x.hypot(self.y)
    }

    fn slack_px(&self) -> f32 {
        10.0 + 0.08 * self.size()
    }

    fn distance(&self, other: &Self) -> f32 {
        (other.x - self.x).hypot(other.y - self.y)
    }
}

/// The more reaches can confirm it, the looser the likeness may be.
fn outline_limit(reaches: usize) -> u32 {
    300 + 60 * reaches as u32
}

/// Jitter can split or join a stroke at either end, so a few pairs are tried: those that point the
/// same way, since no zoom makes the others agree.
fn anchors<'a>(
    own: impl Iterator<Item = &'a Point>,
    others: impl Iterator<Item = &'a Point> + Clone,
) -> Vec<[&'a Point; 2]> {
    let mut pairs = Vec::new();
    for a in own.take(3) {
        // One more pixel covers rounding.
        let slack = (a.slack_px() + 1.0).powi(2);
        let in_line =
            |b: &&Point| (a.x * b.y - a.y * b.x).powi(2) <= slack * (b.x * b.x + b.y * b.y);
        pairs.extend(others.clone().take(3).filter(in_line).map(|b| [a, b]));
    }
    pairs
}

/// A flick of the finger is much the same every time, so it tells nothing of a copy.
pub fn is_flick(stroke: &Stroke) -> bool {
    const MIN_STEPS: usize = 10;
    stroke.device == Device::Touch && stroke.path.len() < MIN_STEPS
}

fn points(stroke: &Stroke) -> Vec<Point> {
    let start = Point {
        t: stroke.start_ms as f32,
        x: stroke.x.into(),
        y: stroke.y.into(),
    };
    let rest = stroke.path.iter().scan(start, |at, step| {
        *at = Point {
            t: at.t + f32::from(step.dt_ms),
            x: at.x + f32::from(step.dx),
            y: at.y + f32::from(step.dy),
        };
        Some(*at)
    });
    [start].into_iter().chain(rest).collect()
}

/// It is timed in full flight, where a few pixels make the least difference.
fn reach(stroke: &[Point]) -> Option<Point> {
    let (first, last) = (stroke.first()?, stroke.last()?);
    let half_px =
        Some(first.distance(last) / 2.0).filter(|half_px| 2.0 * half_px >= MIN_REACH_PX)?;
    let [a, b] = stroke
        .array_windows()
        .find(|[_, b]| first.distance(b) >= half_px)?;
    let share = (half_px - first.distance(a)) / (first.distance(b) - first.distance(a));
    Some(Point {
        t: a.t + share * (b.t - a.t),
        x: last.x - first.x,
        y: last.y - first.y,
    })
}

fn outline(mut points: Vec<Point>) -> Option<Profile<64>> {
    let range = |axis: fn(&Point) -> f32| {
        Sorted::new(points.iter().map(axis)).map(|at| at.quantile(1.0) - at.quantile(0.0))
    };
    let extent = range(|point| point.x)?.hypot(range(|point| point.y)?);
    // Jitter would lengthen the way wherever the steps are small.
    points.dedup_by(|point, kept| kept.distance(point) < extent / 25.0);
    let waypoints = waypoints(&points);
    let xs = centred(waypoints.iter().skip(1).map(|waypoint| waypoint.x))?;
    let ys = centred(waypoints.iter().skip(1).map(|waypoint| waypoint.y))?;
    let radius = mean(
        &xs.iter()
            .zip(&ys)
            .map(|(x, y)| x.hypot(*y))
            .collect::<Vec<_>>(),
    )?;
    let times = centred(
        waypoints
            .array_windows()
            .map(|[a, b]| (b.t - a.t + 40.0).max(1.0).ln()),
    )?;
    let places = xs.iter().chain(&ys).map(|value| 50.0 * value / radius);
    Some(Profile::new(
        places.chain(times.iter().map(|time| 25.0 * time)),
    ))
}

fn waypoints(points: &[Point]) -> Vec<Point> {
    let length: f32 = points.array_windows().map(|[a, b]| a.distance(b)).sum();
    let waypoint = |index: usize| length * (index as f32 + 0.5) / (WAYPOINTS + 1) as f32;
    let (mut waypoints, mut covered) = (Vec::new(), 0.0);
    for [a, b] in points.array_windows() {
        while waypoint(waypoints.len()) < covered + a.distance(b) {
            let share = (waypoint(waypoints.len()) - covered) / a.distance(b);
            let between = |from: f32, to: f32| from + share * (to - from);
            waypoints.push(Point {
                t: between(a.t, b.t),
                x: between(a.x, b.x),
                y: between(a.y, b.y),
            });
        }
        covered += a.distance(b);
    }
    waypoints
}
