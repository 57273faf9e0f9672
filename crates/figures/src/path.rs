//! Draws the pointer's path as the scorer received it.

use maud::{Markup, html};

use crate::counted;
use crate::records::{Records, Stroke};

/// So that a small movement is not blown up to fill the figure.
const MIN_SIDE_PX: i32 = 200;

pub(crate) type Point = (i32, i32);

pub fn figure(records: &Records) -> Markup {
    let strokes = records.all(|record| &record.stroke);
    let paths = Vec::from_iter(strokes.iter().map(|stroke| points(stroke)));
    let clicks = records.all(|record| &record.click);
    let clicks = Vec::from_iter(clicks.iter().filter_map(|click| click.position).map(widen));
    let samples = paths.concat();
    let Some(view_box) = view_box(&[&samples[..], &clicks].concat()) else {
        return html! { p.empty { "No pointer was seen. Many people never use one." } };
    };
    let length_px: u32 = strokes.iter().map(|s| u32::from(s.length_px)).sum();
    let summary = format!(
        "{} over {length_px} px, and {}",
        counted(strokes.len(), "movement"),
        counted(clicks.len(), "click")
    );
    html! {
        figure #path {
            svg.trail viewBox=(view_box) role="img" aria-label=(summary) {
                @for (path, stroke) in paths.iter().zip(&strokes) {
                    polyline points=(line(path)) data-ms=(times_ms(stroke)) {}
                }
                path.samples d=(dots(&samples)) {}
                path.clicks d=(dots(&clicks)) {}
                path.click-centres d=(dots(&clicks)) {}
            }
            figcaption.hint { (summary) ". Dots are at least 50 ms apart; rings are clicks." }
        }
    }
}

pub(crate) fn points(stroke: &Stroke) -> Vec<Point> {
    let start = widen((stroke.x, stroke.y));
    let rest = stroke.path.iter().scan(start, |(x, y), step| {
        (*x, *y) = (*x + i32::from(step.dx), *y + i32::from(step.dy));
        Some((*x, *y))
    });
    [start].into_iter().chain(rest).collect()
}

/// Of each point, for a script that replays the path.
fn times_ms(stroke: &Stroke) -> String {
    let mut at_ms = u64::from(stroke.start_ms);
    let mut text = at_ms.to_string();
    for step in &stroke.path {
        at_ms += u64::from(step.dt_ms);
        text += &format!(" {at_ms}");
    }
    text
}

pub(crate) fn view_box(points: &[Point]) -> Option<String> {
    let range = |axis: fn(&Point) -> i32| {
        let (low, high) = (
            points.iter().map(axis).min()?,
            points.iter().map(axis).max()?,
        );
        let side = (high - low).max(MIN_SIDE_PX) * 6 / 5;
        Some(((low + high - side) / 2, side))
    };
    let ((left, width), (top, height)) = (range(|point| point.0)?, range(|point| point.1)?);
    Some(format!("{left} {top} {width} {height}"))
}

/// The `points` of a polyline.
pub(crate) fn line(points: &[Point]) -> String {
    joined(points, |(x, y)| format!("{x},{y} "))
}

/// Lines of no length: their round caps keep one size however the figure is scaled.
fn dots(points: &[Point]) -> String {
    joined(points, |(x, y)| format!("M{x} {y}h.01"))
}

fn joined(points: &[Point], write: fn(Point) -> String) -> String {
    points.iter().copied().map(write).collect()
}

fn widen((x, y): (i16, i16)) -> Point {
    (x.into(), y.into())
}
