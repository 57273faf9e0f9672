//! The measures of speed, taken on an even time grid so that the event rate matters little.

use kinesic_wire::record::{Measure, Shape};

use super::{Point, Spacing, angle, resample, residual, strides};
use crate::stats::{Correlation, Moments, ln};

const GRID_MS: f32 = 25.0;
const MIN_GRID_STEPS: usize = 8;
/// Events closer than this were delivered together, or share a tick of a coarse clock.
const CLUMP_MS: f32 = 2.0;
const PAUSE_PX_PER_MS: f32 = 0.01;

pub fn measure(points: &[Point], length: f32, shape: &mut Shape) -> Option<()> {
    let points = unclump(points);
    let duration = points.last()?.t;
    events(&points, duration, shape);

    let steps = ((duration / GRID_MS) as usize).max(MIN_GRID_STEPS);
    let step_ms = duration / steps as f32;
    let even = resample(&points, steps, Spacing::Time);
    let mut speeds = strides(&even, 1);
    speeds.iter_mut().for_each(|speed| *speed /= step_ms);
    speed(&speeds, step_ms, shape);
    progress(&speeds, shape);
    bends(&even, length, shape);
    ripple(&even, shape);
    Some(())
}

/// Spreads each clump of events evenly over the gap that follows it.
fn unclump(points: &[Point]) -> Vec<Point> {
    let mut spread = points.to_vec();
    let mut next_ms: Option<f32> = None;
    for clump in spread.chunk_by_mut(|a, b| b.t - a.t < CLUMP_MS).rev() {
        let count = clump.len() as f32;
        let (start_ms, end_ms) =
            (clump.first().zip(clump.last())).map_or((0.0, 0.0), |(a, b)| (a.t, b.t));
        let width_ms = match next_ms {
            Some(next_ms) => next_ms - start_ms,
            None => (end_ms - start_ms).max(count),
        };
        for (index, point) in clump.iter_mut().enumerate() {
            point.t = start_ms + width_ms * index as f32 / count;
        }
        next_ms = Some(start_ms);
    }
    spread
}

fn events(points: &[Point], duration: f32, shape: &mut Shape) {
    let period = median_gap(points);
    let mut paused = 0.0;
    let mut step_by_gap = Correlation::default();
    for [a, b] in points.array_windows() {
        let (step, gap) = (a.distance(b), b.t - a.t);
        paused += if step < PAUSE_PX_PER_MS * gap {
            gap
        } else {
            (gap - 3.0 * period.max(GRID_MS / 2.0)).max(0.0)
        };
        step_by_gap.add(ln(step + 1.0), ln(gap + period));
    }
    shape.set(Measure::Period, period);
    shape.set(Measure::Pauses, paused / duration);
    shape.set(Measure::StepByGap, step_by_gap.value());
}

/// To the millisecond, by counting: a sort would add a kilobyte to the collector.
fn median_gap(points: &[Point]) -> f32 {
    let mut counts = [0_u16; 256];
    for [a, b] in points.array_windows() {
        if let Some(count) = counts.get_mut(usize::from((b.t - a.t + 0.5) as u8)) {
            *count += 1;
        }
    }
    let mut seen = 0;
    let median = counts.iter().position(|count| {
        seen += usize::from(*count);
        2 * seen + 1 >= points.len()
    });
    (median.unwrap_or(0) as f32).max(1.0)
}

fn speed(speeds: &[f32], step_ms: f32, shape: &mut Shape) {
    let mut moments = Moments::default();
    let (mut peak, mut peak_at) = (0.0, 0);
    for (index, speed) in speeds.iter().enumerate() {
        moments.add(*speed);
        if *speed > peak {
            (peak, peak_at) = (*speed, index);
        }
    }
    shape.set(
        Measure::SpeedVariation,
        moments.deviation() / moments.mean(),
    );
    shape.set(Measure::PeakSpeed, peak);
    shape.set(
        Measure::PeakTime,
        (peak_at as f32 + 0.5) / speeds.len() as f32,
    );

    let (mut acceleration, mut jerk) = (Moments::default(), Moments::default());
    for [a, b, c] in speeds.array_windows() {
        acceleration.add((c - a) / (2.0 * step_ms));
        jerk.add(a - 2.0 * b + c);
    }
    shape.set(Measure::AccelerationSpread, acceleration.deviation());
    shape.set(Measure::Jerk, jerk.deviation() / peak);
    shape.set(Measure::Submovements, submovements(speeds, peak).into());
}

/// Counts the times that the smoothed speed doubles after having halved.
fn submovements(speeds: &[f32], peak: f32) -> u8 {
    let noise = 0.02 * peak + PAUSE_PX_PER_MS;
    let (mut count, mut rising, mut extreme) = (1_u8, true, 0.0_f32);
    for [a, b] in speeds.array_windows() {
        let speed = (a + b) / 2.0 + noise;
        if rising && speed < extreme / 2.0 {
            rising = false;
        } else if !rising && speed > extreme * 2.0 {
            (rising, count) = (true, count.saturating_add(1));
        }
        extreme = if rising {
            extreme.max(speed)
        } else {
            extreme.min(speed)
        };
    }
    count
}

fn progress(speeds: &[f32], shape: &mut Shape) {
    let total: f32 = speeds.iter().sum();
    let mut covered = Vec::new();
    let mut done = 0.0;
    for (index, speed) in speeds.iter().enumerate() {
        let step = speed / total;
        let marks = [
            (Measure::LaunchTime, 0.1),
            (Measure::HalfTime, 0.5),
            (Measure::LandingTime, 0.9),
        ];
        for (measure, mark) in marks {
            if done < mark && mark <= done + step {
                shape.set(
                    measure,
                    (index as f32 + (mark - done) / step) / speeds.len() as f32,
                );
            }
        }
        covered.push(done);
        done += step;
    }
    covered.push(done);
    shape.set(Measure::ProfileResidual, residual(&covered, 6));
}

fn bends(even: &[Point], length: f32, shape: &mut Shape) {
    let mut by_curvature = Correlation::default();
    for [a, b, c] in even.array_windows() {
        let stride = a.distance(b) + b.distance(c);
        // Slower than this, the turn is the pixel grid's.
        if a.distance(b).min(b.distance(c)) >= 2.0 {
            let curvature = angle(a.to(b), b.to(c)) / stride;
            by_curvature.add(ln(stride), ln(curvature + 0.1 / length));
        }
    }
    shape.set(Measure::SpeedByCurvature, by_curvature.value());
}

fn ripple(even: &[Point], shape: &mut Shape) {
    // Three grid steps at a time, which is well clear of the pixel grid and the event rate.
    let strides = strides(even, 3);
    let mut ripple = Moments::default();
    for [a, _, _, b, _, _, c] in strides.array_windows() {
        ripple.add(ln((a + 3.0) * (c + 3.0) / ((b + 3.0) * (b + 3.0))));
    }
    shape.set(Measure::Ripple, ripple.deviation());

    let longest = strides.iter().copied().fold(0.0, f32::max);
    let mut turning = 0.0;
    for [a, _, b, _, c] in even.array_windows() {
        if a.distance(b).min(b.distance(c)) > longest / 3.0 {
            turning += angle(a.to(b), b.to(c)) / 2.0;
        }
    }
    shape.set(Measure::FastTurning, turning);
}
