//! Stroke features that were not computed from the path sent with them.

use kinesic_wire::record::{Measure, Stroke};

use crate::Family;
use crate::signals::{Nature, Signal};
use crate::stats::{flag, share};
use crate::visit::Visit;

pub const SIGNAL: Signal = Signal {
    code: "records_path_mismatch",
    family: Family::Integrity,
    message: "The pointer's measurements contradict its path, so the collector did not make them.",
    nature: Nature::Conclusive,
    weight: 10.0,
    measure,
};

fn measure(visit: &Visit<'_>) -> Option<f32> {
    let share = share(1, visit.strokes.iter().map(|stroke| !is_possible(stroke)))?;
    Some(flag(share > 0.25))
}

/// Every check is an inequality that thinning and rounding cannot break.
fn is_possible(stroke: &Stroke) -> bool {
    let (length_px, distance_px) = (f32::from(stroke.length_px), f32::from(stroke.distance_px));
    let counts_agree = stroke.path.len() < stroke.points.into() && distance_px <= length_px + 1.0;
    counts_agree && (stroke.path.is_empty() || matches_path(stroke))
}

fn matches_path(stroke: &Stroke) -> bool {
    let mut points = vec![(0.0, 0.0)];
    let (mut x, mut y, mut duration_ms, mut length_px) = (0.0_f32, 0.0_f32, 0, 0.0);
    for step in &stroke.path {
        let (dx, dy) = (f32::from(step.dx), f32::from(step.dy));
        (x, y) = (x + dx, y + dy);
        duration_ms += u32::from(step.dt_ms);
        length_px += dx.hypot(dy);
        points.push((x, y));
    }
    let rounding_px = 2.0 + stroke.path.len() as f32;
    let totals_agree = duration_ms == u32::from(stroke.duration_ms)
        && (x.hypot(y) - f32::from(stroke.distance_px)).abs() <= 2.5
        && length_px <= f32::from(stroke.length_px) + rounding_px;
    totals_agree && matches_bow(stroke, &points, length_px - rounding_px)
}

/// The full stroke bows at least as far as its path, and further only by what its extra length allows.
fn matches_bow(stroke: &Stroke, points: &[(f32, f32)], least_length_px: f32) -> bool {
    let (Some(shape), Some(&(end_x, end_y))) = (stroke.shape, points.last()) else {
        return true;
    };
    let (length_px, distance_px) = (f32::from(stroke.length_px), end_x.hypot(end_y));
    // On a loop the straight line's direction is lost in the rounding.
    if distance_px < length_px / 2.0 {
        return true;
    }
    let offsets_px = points
        .iter()
        .map(|(x, y)| (end_x * y - end_y * x).abs() / distance_px);
    let path_bow_px = offsets_px.fold(0.0, f32::max);
    let longest_px = points
        .array_windows()
        .map(|[a, b]| (b.0 - a.0).hypot(b.1 - a.1))
        .fold(0.0, f32::max);
    let spare_px = (length_px - least_length_px).max(0.0);
    let hidden_px = (spare_px * (spare_px + 2.0 * longest_px)).sqrt() / 2.0;
    let bow_px = shape.value(Measure::Bow) * length_px;
    (0.95 * path_bow_px - 4.0..=1.05 * (path_bow_px + hidden_px) + 4.0).contains(&bow_px)
}
