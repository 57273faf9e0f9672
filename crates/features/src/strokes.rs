//! Cuts pointer movement into strokes.

use kinesic_wire::Record;
use kinesic_wire::record::{Device, PathStep, Stroke};

use crate::shape::{self, Point};
use crate::stats::{norm, pixels, span};
use crate::{Event, millis, short_millis};

const REST_MS: f64 = 300.0;
const PATH_STEP_MS: f32 = 50.0;
/// With the step above, this keeps a path inside the protocol's limit.
const MAX_STROKE_MS: f64 = 4_000.0;
const MAX_POINTS: usize = 512;
/// Less is a nudge of the desk, and not worth its bytes.
const MIN_LENGTH_PX: f32 = 8.0;

#[derive(Clone, Default)]
pub struct Strokes {
    points: Vec<Point>,
    start_ms: f64,
    device: Device,
    untrusted: bool,
    entry_px: Option<f32>,
    position: Option<(f32, f32)>,
    moved_at_ms: Option<f64>,
    last_step_px: Option<f32>,
    moves: u8,
}

/// How the pointer came to a press.
#[derive(Clone, Copy, Default)]
pub struct Approach {
    pub moves: u8,
    pub settle_ms: Option<u16>,
    pub last_step_px: Option<u16>,
}

impl Strokes {
    pub fn tick(&mut self, t: f64, out: &mut Vec<Record>) {
        let rested = self.moved_at_ms.is_some_and(|at| t - at >= REST_MS);
        if rested || t - self.start_ms > MAX_STROKE_MS {
            self.finish(out);
        }
    }

    pub fn moved(&mut self, event: &Event<'_>, out: &mut Vec<Record>) {
        // Browsers repeat the position after a scroll or a change of layout.
        let Some((x, y)) = event.point().filter(|point| Some(*point) != self.position) else {
            return;
        };
        if self.points.len() >= MAX_POINTS || event.device() != self.device {
            self.finish(out);
        }
        self.last_step_px = self.position.map(|(px, py)| norm(x - px, y - py));
        if self.points.is_empty() {
            self.start_ms = event.t;
            self.device = event.device();
            self.untrusted = false;
            self.entry_px = self.last_step_px;
        }
        let earliest = self.points.last().map_or(0.0, |point| point.t);
        let t = ((event.t - self.start_ms) as f32).max(earliest);
        self.points.push(Point { t, x, y });
        self.untrusted |= event.untrusted();
        self.position = Some((x, y));
        self.moved_at_ms = Some(event.t);
        self.moves = self.moves.saturating_add(1);
    }

    pub fn pressed(&mut self, event: &Event<'_>, out: &mut Vec<Record>) -> Approach {
        self.finish(out);
        let moves = core::mem::take(&mut self.moves);
        let leap_px =
            (event.point().zip(self.position)).map(|((x, y), (px, py))| norm(x - px, y - py));
        let last_step_px =
            (leap_px.filter(|px| *px > 2.0)).or(self.last_step_px.filter(|_| moves > 0));
        self.position = event.point();
        Approach {
            moves,
            settle_ms: (self.moved_at_ms.filter(|_| moves > 0))
                .map(|at| short_millis(event.t - at)),
            last_step_px: last_step_px.map(span),
        }
    }

    pub fn released(&mut self, event: &Event<'_>, out: &mut Vec<Record>) {
        self.finish(out);
        if event.device() == Device::Touch {
            // A lifted finger is nowhere, so its next touch is no jump.
            self.position = None;
        }
    }

    /// The pointer went where it is not followed, so wherever it comes back is no jump.
    pub fn lose(&mut self, out: &mut Vec<Record>) {
        self.finish(out);
        self.position = None;
    }

    pub fn finish(&mut self, out: &mut Vec<Record>) {
        self.in_progress(out);
        self.points.clear();
    }

    pub fn in_progress(&self, out: &mut Vec<Record>) {
        if let Some(stroke) = self.stroke() {
            out.push(Record::Stroke(stroke));
        }
    }

    fn stroke(&self) -> Option<Stroke> {
        let (first, last) = (self.points.first()?, self.points.last()?);
        let length = shape::length(&self.points);
        if length + self.entry_px.unwrap_or(MIN_LENGTH_PX) < MIN_LENGTH_PX {
            return None;
        }
        Some(Stroke {
            start_ms: millis(self.start_ms),
            duration_ms: short_millis(last.t.into()),
            device: self.device,
            untrusted: self.untrusted,
            points: self.points.len() as u16,
            length_px: span(length),
            distance_px: span(first.distance(last)),
            entry_px: self.entry_px.map(span),
            x: pixels(first.x),
            y: pixels(first.y),
            path: thin(first, &self.points),
            shape: shape::measure(&self.points),
        })
    }
}

fn thin(first: &Point, points: &[Point]) -> Vec<PathStep> {
    let mut path = Vec::new();
    let mut kept = first;
    for (index, point) in points.iter().enumerate().skip(1) {
        if point.t - kept.t >= PATH_STEP_MS || index + 1 == points.len() {
            // Differences of rounded values, so that rounding errors do not add up.
            path.push(PathStep {
                dt_ms: short_millis(point.t.into()) - short_millis(kept.t.into()),
                dx: pixels(point.x) - pixels(kept.x),
                dy: pixels(point.y) - pixels(kept.y),
            });
            kept = point;
        }
    }
    path
}
