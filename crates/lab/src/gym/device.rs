//! Other mice, trackpads and drivers. Each corpus was recorded on very few.

use crate::rng::SeededRng;
use crate::trace::{EventType, TraceEvent};

/// A longer gap between moves is a rest, across which no filter reaches.
const MOVING_MS: f64 = 120.0;

/// A random response to the same hand.
pub fn vary(events: &mut Vec<TraceEvent>, rng: &mut SeededRng) {
    if rng.chance(0.3) {
        accelerate(events, rng.between(-0.15, 0.35));
    }
    if rng.chance(0.35) {
        smooth(events, rng.scale(6.0, 25.0));
    }
    if rng.chance(0.15) {
        dead_zone(events, rng.scale(1.5, 5.0) as f32);
    }
    if rng.chance(0.15) {
        wake_late(events, rng.scale(20.0, 120.0));
    }
}

/// Makes the gain depend on the speed, as "pointer acceleration" does.
fn accelerate(events: &mut [TraceEvent], exponent: f64) {
    let mut previous: Option<[f64; 3]> = None;
    let (mut speed, mut drift) = (0.0, (0.0, 0.0));
    for event in events {
        let Some([t, x, y]) = point(event) else {
            continue;
        };
        if let Some([since, from_x, from_y]) = previous.replace([t, x, y]) {
            let (dx, dy) = (x - from_x, y - from_y);
            speed = (speed + dx.hypot(dy) / (t - since).clamp(8.0, MOVING_MS)) / 2.0;
            let extra = (2.0 * speed + 0.05_f64).powf(exponent) - 1.0;
            drift = (drift.0 + extra * dx, drift.1 + extra * dy);
        }
        (event.x, event.y) = (Some((x + drift.0) as f32), Some((y + drift.1) as f32));
    }
}

/// A fast sensor, or a trackpad's filter, has none of the beat between a 125 Hz mouse and the screen.
/// Each place is read off a line fitted through its neighbours in time.
fn smooth(events: &mut [TraceEvent], width_ms: f64) {
    let is_move = |event: &TraceEvent| event.kind == EventType::PointerMove;
    for run in events.chunk_by_mut(|a, b| is_move(a) && is_move(b) && b.t - a.t < MOVING_MS) {
        let points: Vec<[f64; 3]> = run.iter().filter_map(point).collect();
        for event in run.iter_mut().filter(|event| event.x.is_some()) {
            let from = points.partition_point(|[t, ..]| *t < event.t - 3.0 * width_ms);
            let near = points
                .iter()
                .skip(from)
                .take_while(|[t, ..]| *t <= event.t + 3.0 * width_ms);
            let sum = |term: &dyn Fn(f64, &[f64; 3]) -> f64| -> f64 {
                let weighted = |point @ [t, ..]: &[f64; 3]| {
                    let lag = (t - event.t) / width_ms;
                    (-lag * lag / 2.0).exp() * term(lag, point)
                };
                near.clone().map(weighted).sum()
            };
            let (weight, first, second) = (
                sum(&|_, _| 1.0),
                sum(&|lag, _| lag),
                sum(&|lag, _| lag * lag) + 0.01,
            );
            let kernel = |lag: f64| (second - first * lag) / (weight * second - first * first);
            let (x, y) = (
                sum(&|lag, [_, x, _]| kernel(lag) * x),
                sum(&|lag, [.., y]| kernel(lag) * y),
            );
            (event.x, event.y) = (Some(x as f32), Some(y as f32));
        }
    }
}

/// Reports nothing until the pointer has gone some way, as coarse sensors and remote desktops do.
fn dead_zone(events: &mut Vec<TraceEvent>, radius_px: f32) {
    events.dedup_by(|event, kept| {
        let offset = |a: Option<f32>, b: Option<f32>| a.zip(b).map_or(f32::MAX, |(a, b)| a - b);
        event.kind == EventType::PointerMove
            && offset(event.x, kept.x).hypot(offset(event.y, kept.y)) < radius_px
    });
}

/// A wireless mouse that dozes, or a finger landing on a trackpad, misses the start of a movement.
fn wake_late(events: &mut Vec<TraceEvent>, delay_ms: f64) {
    let (mut moved_at, mut awake_at) = (f64::NEG_INFINITY, 0.0);
    events.retain(|event| {
        if event.kind != EventType::PointerMove {
            return true;
        }
        if event.t - std::mem::replace(&mut moved_at, event.t) > 2.0 * MOVING_MS {
            awake_at = event.t + delay_ms;
        }
        event.t >= awake_at
    });
}

fn point(event: &TraceEvent) -> Option<[f64; 3]> {
    Some([event.t, event.x?.into(), event.y?.into()])
}
