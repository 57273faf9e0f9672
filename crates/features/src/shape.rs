//! Measures a stroke's motor structure.

mod geometry;
mod timing;

use kinesic_wire::record::{Measure, Shape};

use crate::stats::norm;

const MIN_POINTS: usize = 5;
const MIN_LENGTH_PX: f32 = 20.0;

#[derive(Clone, Copy, Default)]
pub struct Point {
    /// Milliseconds into the stroke.
    pub t: f32,
    pub x: f32,
    pub y: f32,
}

pub fn measure(points: &[Point]) -> Option<Shape> {
    let length = length(points);
    if points.len() < MIN_POINTS || length < MIN_LENGTH_PX {
        return None;
    }
    let mut shape = Shape([0; Measure::COUNT]);
    geometry::measure(points, length, &mut shape)?;
    timing::measure(points, length, &mut shape)?;
    Some(shape)
}

pub fn length(points: &[Point]) -> f32 {
    points.array_windows().map(|[a, b]| a.distance(b)).sum()
}

impl Point {
    pub fn distance(&self, other: &Self) -> f32 {
        norm(other.x - self.x, other.y - self.y)
    }

    fn to(&self, other: &Self) -> Vector {
        (other.x - self.x, other.y - self.y)
    }
}

type Vector = (f32, f32);

fn dot(a: Vector, b: Vector) -> f32 {
    a.0 * b.0 + a.1 * b.1
}

fn cross(a: Vector, b: Vector) -> f32 {
    a.0 * b.1 - a.1 * b.0
}

/// From 0 to π, within 0.00001. `atan2f` would add 300 bytes to the collector.
fn angle(a: Vector, b: Vector) -> f32 {
    const HALVINGS: u32 = 10;
    let (along, across) = (dot(a, b), cross(a, b).abs());
    // Adding a vector's length to its x halves its angle, and a small angle equals its tangent.
    let far = (0..HALVINGS).fold(along.abs(), |x, _| x + norm(x, across));
    let acute = (across / far).max(0.0) * (1 << HALVINGS) as f32;
    if along.is_sign_negative() {
        core::f32::consts::PI - acute
    } else {
        acute
    }
}

/// Not a function pointer: with one, the collector could not shed its table of dead functions.
#[derive(Clone, Copy)]
enum Spacing {
    Distance,
    Time,
}

/// `steps + 1` points, evenly spaced.
fn resample(points: &[Point], steps: usize, spacing: Spacing) -> Vec<Point> {
    let extent = |a: &Point, b: &Point| match spacing {
        Spacing::Distance => a.distance(b),
        Spacing::Time => b.t - a.t,
    };
    let total: f32 = points.array_windows().map(|[a, b]| extent(a, b)).sum();
    let mut even = Vec::new();
    let mut covered = 0.0;
    for [a, b] in points.array_windows() {
        let width = extent(a, b);
        while even.len() < steps && total * even.len() as f32 / (steps as f32) < covered + width {
            let share = (total * even.len() as f32 / steps as f32 - covered) / width;
            even.push(Point {
                t: a.t + share * (b.t - a.t),
                x: a.x + share * (b.x - a.x),
                y: a.y + share * (b.y - a.y),
            });
        }
        covered += width;
    }
    while even.len() <= steps {
        even.push(points.last().copied().unwrap_or_default());
    }
    even
}

/// Root mean square of what the best polynomial of `degree` leaves of evenly spaced `values`.
fn residual(values: &[f32], degree: usize) -> f32 {
    let n = values.len() as f32;
    // Gram's polynomials are orthogonal on an even grid, so each is removed by one projection.
    let mut rows = Vec::new();
    for value in values {
        rows.push([*value, 0.0, 1.0]);
    }
    for order in 0..values.len().min(degree + 1) {
        let (mut along, mut squares) = (0.0, 0.0);
        for [value, _, term] in &rows {
            along += value * term;
            squares += term * term;
        }
        let k = order as f32;
        let damping = k * k * (1.0 - k * k / (n * n)) / (4.0 * k * k - 1.0);
        for (index, [value, previous, term]) in rows.iter_mut().enumerate() {
            *value -= *term * along / squares;
            let x = (2.0 * index as f32 + 1.0) / n - 1.0;
            (*previous, *term) = (*term, x * *term - damping * *previous);
        }
    }
    (rows.iter().map(|[value, ..]| value * value).sum::<f32>() / n).sqrt()
}

/// The distance from each point to the one `span` later.
fn strides(points: &[Point], span: usize) -> Vec<f32> {
    let mut strides = Vec::new();
    for (a, b) in points.iter().zip(points.get(span..).unwrap_or_default()) {
        strides.push(a.distance(b));
    }
    strides
}

#[cfg(test)]
mod tests {
    use super::{angle, cross, dot, residual};

    #[test]
    fn angles_agree_with_the_arctangent_at_every_size() {
        let steps = [0.0, 0.001, 1.0, 3.0, 70.0, 32_000.0];
        let parts = || steps.into_iter().flat_map(|step| [step, -step]);
        let vectors = || parts().flat_map(|x| parts().map(move |y| (x, y)));
        for (a, b) in vectors().flat_map(|a| vectors().map(move |b| (a, b))) {
            let exact = cross(a, b).abs().atan2(dot(a, b));
            assert!((angle(a, b) - exact).abs() < 1e-5, "{a:?} {b:?}");
        }
    }

    #[test]
    fn a_polynomial_leaves_no_residual_at_its_own_degree() {
        let cubic: Vec<f32> = (0..33).map(|i| 0.02 * (i as f32 - 9.0).powi(3)).collect();
        assert!(residual(&cubic, 3) < 0.001);
        assert!(residual(&cubic, 2) > 5.0);
    }
}
