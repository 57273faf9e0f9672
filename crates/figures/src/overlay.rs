//! Draws several visits' paths over each other.

use maud::{Markup, html};

use crate::path::{Point, line, points, view_box};
use crate::{Records, counted};

/// The length to which every stroke is scaled when they are aligned.
const ALIGNED_PX: f64 = 400.0;
/// A stroke that ends near its start would be blown up into noise.
const MIN_SPAN_PX: f64 = 40.0;

pub fn figure(visits: &[Records]) -> Markup {
    let strokes = visits.iter().flat_map(|it| it.all(|record| &record.stroke));
    let paths = Vec::from_iter(strokes.map(points));
    let aligned = Vec::from_iter(paths.iter().filter_map(|path| aligned(path)));
    let count = counted(visits.len(), "visit");
    html! {
        @if paths.is_empty() { p.empty { "These visits moved no pointer, or their records have expired." } }
        (drawing(&paths, &format!("The paths of {count}, where they lay on the page.")))
        (drawing(&aligned, "The same strokes, turned and scaled to share their ends. Reused ones coincide."))
    }
}

fn drawing(paths: &[Vec<Point>], caption: &str) -> Markup {
    html! { @if let Some(view_box) = view_box(&paths.concat()) { figure {
        svg.trail.overlaid viewBox=(view_box) role="img" aria-label=(caption) {
            @for path in paths { polyline points=(line(path)) {} }
        }
        figcaption.hint { (caption) }
    } } }
}

/// Runs from the origin to the right.
fn aligned(path: &[Point]) -> Option<Vec<Point>> {
    let start = path.first()?;
    let from_start = |(x, y): &Point| (f64::from(x - start.0), f64::from(y - start.1));
    let (dx, dy) = from_start(path.last()?);
    let span = Some(dx.hypot(dy)).filter(|span| *span >= MIN_SPAN_PX)?;
    let scale = |value: f64| (value * ALIGNED_PX / (span * span)).round() as i32;
    let turned = |(x, y): (f64, f64)| (scale(x * dx + y * dy), scale(y * dx - x * dy));
    Some(path.iter().map(from_start).map(turned).collect())
}

#[cfg(test)]
mod tests {
    use super::aligned;

    #[test]
    fn a_turned_and_scaled_stroke_coincides_with_its_original() {
        let expected = Some(vec![(0, 0), (200, 80), (400, 0)]);
        assert_eq!(aligned(&[(10, 10), (60, 30), (110, 10)]), expected);
        assert_eq!(aligned(&[(0, 0), (-40, 100), (0, 200)]), expected);
        assert_eq!(aligned(&[(0, 0), (90, 90), (5, 0)]), None);
    }
}
