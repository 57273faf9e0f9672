//! A library of recorded strokes, each turned and stretched onto a new target.

use std::f64::consts::PI;

use super::noise::Noise;
use crate::gym::page::{Page, Point};
use crate::rng::SeededRng;
use crate::trace::{EventType, TraceEvent};

const REST_MS: f64 = 300.0;
const MIN_STROKES: usize = 4;
const MIN_POINTS: usize = 6;
const MIN_REACH_PX: f64 = 40.0;

/// Times and places, from the stroke's start.
type Recorded = Vec<(f64, Point)>;

pub struct Library {
    strokes: Vec<Recorded>,
    /// How many strokes it draws, to keep the one that needs the least change.
    candidates: usize,
    /// The duration follows the stretch, raised to this power.
    tempo_power: f64,
    /// `None` keeps the recorded times.
    step_ms: Option<f64>,
    /// The arch added, as a share of the distance.
    bend: f64,
    noise: Noise,
}

impl Library {
    /// `None` where the recording holds too few reaches.
    pub fn new(recording: &[TraceEvent], rng: &mut SeededRng) -> Option<Self> {
        let is_move = |event: &TraceEvent| event.kind == EventType::PointerMove;
        let runs = recording.chunk_by(|a, b| is_move(a) && is_move(b) && b.t - a.t < REST_MS);
        let strokes = Vec::from_iter(runs.filter_map(reach));
        (strokes.len() >= MIN_STROKES).then(|| Self {
            strokes,
            candidates: rng.pick([1, 1, 3]),
            tempo_power: rng.pick([0.0, 0.5, 1.0]),
            step_ms: rng.pick([None, Some(1000.0 / 60.0), Some(10.0)]),
            bend: rng.pick([0.0, 0.03, 0.1]),
            noise: Noise::random(rng),
        })
    }

    pub fn travel(&self, page: &mut Page, to: Point, rng: &mut SeededRng) {
        let (from, start_ms) = (page.pointer, page.t);
        let wanted = (to.0 - from.0, to.1 - from.1);
        let Some((stroke, (cos, sin))) = self.choose(wanted, rng) else {
            return;
        };
        let tempo = cos.hypot(sin).powf(self.tempo_power).clamp(0.4, 2.0);
        let samples = match self.step_ms {
            Some(step_ms) => resample(stroke, step_ms / tempo),
            None => stroke.clone(),
        };
        let (bend, last) = (rng.normal(self.bend), samples.len() as f64 - 1.0);
        let mut points = Vec::from_iter(samples.iter().zip(0_u32..).map(|((_, (x, y)), index)| {
            let arch = bend * (PI * f64::from(index) / last.max(1.0)).sin();
            (
                from.0 + x * cos - y * sin - arch * wanted.1,
                from.1 + x * sin + y * cos + arch * wanted.0,
            )
        }));
        (self.noise).add(&mut points, self.step_ms.unwrap_or(16.0), rng);
        for ((at_ms, _), point) in samples.iter().zip(points) {
            page.t = start_ms + at_ms * tempo;
            page.move_to(point, "mouse");
        }
    }

    /// A stroke, and the complex factor that takes its end to `wanted`. The person's own stroke to
    /// this target is passed over, since it would come out unchanged.
    fn choose(&self, wanted: Point, rng: &mut SeededRng) -> Option<(&Recorded, Point)> {
        let change = |(cos, sin): &Point| (cos - 1.0).hypot(*sin);
        let drawn = std::iter::repeat_with(|| self.strokes.get(rng.below(self.strokes.len())));
        let fitted = drawn
            .take(4 * self.candidates)
            .flatten()
            .filter_map(|stroke| {
                let (_, (x, y)) = stroke.last()?;
                let square = x * x + y * y;
                let factor = (
                    (wanted.0 * x + wanted.1 * y) / square,
                    (wanted.1 * x - wanted.0 * y) / square,
                );
                (change(&factor) > 0.15).then_some((stroke, factor))
            });
        (fitted.take(self.candidates)).min_by(|(_, a), (_, b)| change(a).total_cmp(&change(b)))
    }
}

fn reach(run: &[TraceEvent]) -> Option<Recorded> {
    let first = run.first().filter(|_| run.len() >= MIN_POINTS)?;
    let relative = |event: &TraceEvent| {
        let place = ((event.x? - first.x?).into(), (event.y? - first.y?).into());
        Some((event.t - first.t, place))
    };
    let stroke: Recorded = run.iter().filter_map(relative).collect();
    let (_, (x, y)) = stroke.last()?;
    (x.hypot(*y) >= MIN_REACH_PX).then_some(stroke)
}

/// Straight lines between the recorded points, read off at even times and at the end.
fn resample(stroke: &Recorded, step_ms: f64) -> Recorded {
    let mut even = Vec::new();
    for [(from_ms, from), (to_ms, to)] in stroke.array_windows() {
        while even.len() as f64 * step_ms < *to_ms {
            let at_ms = even.len() as f64 * step_ms;
            let share = (at_ms - from_ms) / (to_ms - from_ms);
            let place = (
                from.0 + share * (to.0 - from.0),
                from.1 + share * (to.1 - from.1),
            );
            even.push((at_ms, place));
        }
    }
    even.extend(stroke.last());
    even
}
