//! A visit's path and rhythm in a form that shifting, scaling and jitter leave nearly unchanged.

use kinesic_wire::Record;
use kinesic_wire::record::Stroke;

use crate::stats::{Sorted, mean};
use crate::visit::Typing;

const VALUES: usize = 64;
const PATH_POINTS: usize = VALUES / 3;
/// Less than this, and two honest visits can agree by chance or by habit.
const MIN_REACHES: usize = 3;
const MIN_PATH_PX: f32 = 400.0;
const RHYTHM_KEYS: usize = VALUES / 2;

/// One difference counts for no more than this, so that a single pause cannot hide a copy.
const CLIP: u8 = 24;
const PATH_LIMIT: u32 = 330;
const RHYTHM_LIMIT: u32 = 330;

type View = [i8; VALUES];

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Sketch {
    path: Option<View>,
    /// From both ends of the typing, so that keys added at one end leave the other in line.
    rhythms: Option<[View; 2]>,
}

impl Sketch {
    /// `None` for a visit that holds too little to be told from others.
    pub fn of(records: &[Record]) -> Option<Self> {
        let sketch = Self { path: path(records), rhythms: rhythms(&Typing::new(records)) };
        (sketch.path.is_some() || sketch.rhythms.is_some()).then_some(sketch)
    }

    pub fn matches(&self, other: &Self) -> bool {
        let (path, rhythm) = self.distances(other);
        path.is_some_and(|distance| distance <= PATH_LIMIT) || rhythm.is_some_and(|distance| distance <= RHYTHM_LIMIT)
    }

    pub fn distances(&self, other: &Self) -> (Option<u32>, Option<u32>) {
        let path = self.path.as_ref().zip(other.path.as_ref());
        let rhythms = self.rhythms.as_ref().zip(other.rhythms.as_ref());
        (
            path.map(|(a, b)| distance(a, b)),
            rhythms.map(|([a, b], [c, d])| distance(a, c).min(distance(b, d))),
        )
    }
}

fn distance(a: &View, b: &View) -> u32 {
    a.iter().zip(b).map(|(a, b)| u32::from(a.abs_diff(*b).min(CLIP))).sum()
}

/// Places at even distances along all the movement, and the times between them.
fn path(records: &[Record]) -> Option<View> {
    let strokes: Vec<&Stroke> = crate::dynamics::strokes::readable(records);
    let trail = trail(&strokes)?;
    let length: f32 = trail.array_windows().map(|[a, b]| span(a, b)).sum();
    let reaches = strokes.iter().filter(|stroke| f32::from(stroke.distance_px) > length / 25.0);
    if length < MIN_PATH_PX || reaches.count() < MIN_REACHES {
        return None;
    }
    let mut points: Vec<[f32; 3]> = Vec::new();
    let mut covered = 0.0;
    for [a, b] in trail.array_windows() {
        let mark = |index: usize| length * (index as f32 + 0.5) / (PATH_POINTS + 1) as f32;
        while mark(points.len()) < covered + span(a, b) {
            let share = (mark(points.len()) - covered) / span(a, b);
            let ([t, x, y], [next_t, next_x, next_y]) = (a, b);
            points.push([(t, next_t), (x, next_x), (y, next_y)].map(|(from, to)| from + share * (to - from)));
        }
        covered += span(a, b);
    }
    let xs = centred(points.iter().skip(1).map(|[_, x, _]| *x))?;
    let ys = centred(points.iter().skip(1).map(|[.., y]| *y))?;
    let radius = mean(&xs.iter().zip(&ys).map(|(x, y)| x.hypot(*y)).collect::<Vec<_>>())?;
    let times = centred(points.array_windows().map(|[[a, ..], [b, ..]]| (b - a + 40.0).max(1.0).ln()))?;
    let places = xs.iter().chain(&ys).map(|value| 50.0 * value / radius);
    Some(view(places.chain(times.iter().map(|time| 25.0 * time))))
}

/// Time, x and y of the paths, less the steps so small that jitter could have made them.
fn trail(strokes: &[&Stroke]) -> Option<Vec<[f32; 3]>> {
    let mut points = Vec::new();
    for stroke in strokes {
        let mut at = [stroke.start_ms as f32, stroke.x.into(), stroke.y.into()];
        points.push(at);
        for step in &stroke.path {
            let [t, x, y] = at;
            at = [t + f32::from(step.dt_ms), x + f32::from(step.dx), y + f32::from(step.dy)];
            points.push(at);
        }
    }
    let xs = Sorted::new(points.iter().map(|[_, x, _]| *x))?;
    let ys = Sorted::new(points.iter().map(|[.., y]| *y))?;
    let extent = (xs.quantile(1.0) - xs.quantile(0.0)).hypot(ys.quantile(1.0) - ys.quantile(0.0));
    points.dedup_by(|point, kept| span(kept, point) < extent / 25.0);
    Some(points)
}

fn span([_, x, y]: &[f32; 3], [_, next_x, next_y]: &[f32; 3]) -> f32 {
    (next_x - x).hypot(next_y - y)
}

/// Intervals and holds of the first keys and of the last, in units of the intervals' own spread:
/// even typists would otherwise all be near one another.
fn rhythms(typing: &Typing<'_>) -> Option<[View; 2]> {
    const MIN_SPREAD: f32 = 0.15;
    let rhythm = |presses: &[crate::visit::Press; RHYTHM_KEYS + 1]| {
        let log = |ms: f32| (ms + 60.0).ln();
        let gaps = centred(presses.array_windows().map(|[a, b]| log(b.at_ms.saturating_sub(a.at_ms) as f32)))?;
        let spread = mean(&gaps.iter().map(|gap| gap.abs().min(1.0)).collect::<Vec<_>>())?;
        let values = gaps.iter().chain(&gaps).map(|gap| 20.0 * gap / spread);
        (spread >= MIN_SPREAD).then(|| view(values))
    };
    Some([rhythm(typing.presses.first_chunk()?)?, rhythm(typing.presses.last_chunk()?)?])
}

fn centred(values: impl Iterator<Item = f32>) -> Option<Vec<f32>> {
    let values: Vec<f32> = values.collect();
    let centre = mean(&values)?;
    Some(values.iter().map(|value| value - centre).collect())
}

fn view(values: impl Iterator<Item = f32>) -> View {
    let mut view = [0; VALUES];
    for (byte, value) in view.iter_mut().zip(values) {
        *byte = value.round() as i8;
    }
    view
}
