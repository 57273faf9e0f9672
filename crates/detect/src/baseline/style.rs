//! How a hand moves a mouse: the mean shape of its strokes.

use kinesic_wire::record::{Measure, Stroke};
use serde::{Deserialize, Serialize};

use super::feature_stats::{owner, ratio, stranger};
use super::{Cue, Feature, Population, RETENTION, Sample};

pub const STYLE_MEASURES: usize = Measure::COUNT + 4;

/// Means are kept in these parts of a byte, which makes each two bytes in postcard.
const STEPS: f32 = 64.0;
/// One owner may have a mouse, a trackpad and a second computer.
const MAX_STYLES: usize = 4;
/// The chance that a visit is like all of the owner's together, and not like one style alone.
const POOLED_SHARE: f32 = 0.7;
/// The axes are less independent than their fit supposes.
const TEMPER: f32 = 0.4;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Style {
    means: Vec<u16>,
    strokes: u16,
}

/// Each with its total precision.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Styles(Vec<(Style, f32)>);

impl Style {
    pub(super) fn of<'a>(strokes: impl Iterator<Item = &'a Stroke>) -> Option<Self> {
        let mut sums = [0.0; STYLE_MEASURES];
        let mut count = 0_u16;
        for measures in strokes.filter_map(measures).take(u16::MAX.into()) {
            (sums.iter_mut().zip(measures)).for_each(|(sum, measure)| *sum += measure);
            count += 1;
        }
        let mean = |sum: f32| (sum / f32::from(count) * STEPS).round() as u16;
        (count > 0).then(|| Self {
            means: sums.map(mean).into(),
            strokes: count,
        })
    }

    /// Each from 0 to 255.
    pub fn means(&self) -> impl Iterator<Item = f32> {
        self.means.iter().map(|mean| f32::from(*mean) / STEPS)
    }

    pub fn along(&self, direction: &[f32]) -> Sample {
        Sample {
            value: (self.means().zip(direction).map(|(mean, part)| mean * part)).sum(),
            count: self.strokes,
        }
    }

    pub fn precision(&self) -> f32 {
        self.along(&[]).precision()
    }

    /// A log-likelihood ratio: above 0, this visit is not by the hand behind `known`.
    fn against(&self, (known, precision): &(Self, f32), population: &Population) -> f32 {
        let ratios = population.axes.iter().map(|axis| {
            let [now, known] = [self, known].map(|style| style.along(&axis.direction));
            ratio([
                stranger(now, axis.norm),
                owner(now, axis.norm, known.value, *precision),
            ])
        });
        TEMPER * ratios.sum::<f32>()
    }

    fn distance(&self, other: &Self, population: &Population) -> f32 {
        let squares = population.axes.iter().map(|axis| {
            let [a, b] = [self, other].map(|style| style.along(&axis.direction).value);
            (a - b).powi(2) / axis.norm.within
        });
        squares.sum()
    }
}

impl Styles {
    /// With no room left, the two styles that lose least by it become one.
    pub fn learn(&mut self, style: &Style, population: &Population) {
        (self.0.iter_mut()).for_each(|(_, precision)| *precision *= RETENTION);
        self.0.push((style.clone(), style.precision()));
        if self.0.len() <= MAX_STYLES {
            return;
        }
        let pairs = self.0.iter().enumerate().flat_map(|(later, (b, of_b))| {
            let earlier = self.0.iter().take(later).enumerate();
            earlier.map(move |(earlier, (a, of_a))| {
                let loss = a.distance(b, population) * of_a * of_b / (of_a + of_b);
                (loss, earlier, later)
            })
        });
        if let Some((_, earlier, later)) = pairs.min_by(|a, b| a.0.total_cmp(&b.0)) {
            let joined = join(self.0.remove(later), self.0.remove(earlier));
            self.0.push(joined);
        }
    }

    pub fn cue(&self, style: &Style, population: &Population) -> Option<Cue> {
        let pooled = self.0.iter().cloned().reduce(join)?;
        let likeness = |known| f64::from(-style.against(known, population)).exp();
        let alone = (self.0.iter()).map(|known| f64::from(known.1 / pooled.1) * likeness(known));
        let share = f64::from(POOLED_SHARE);
        let mixed = share * likeness(&pooled) + (1.0 - share) * alone.sum::<f64>();
        Some(Cue::of_likeness(Feature::StrokeShape, -mixed.ln() as f32))
    }
}

fn join((a, of_a): (Style, f32), (b, of_b): (Style, f32)) -> (Style, f32) {
    let share = of_b / (of_a + of_b);
    let blend = |(a, b): (f32, f32)| ((a + (b - a) * share) * STEPS).round() as u16;
    let style = Style {
        means: a.means().zip(b.means()).map(blend).collect(),
        strokes: a.strokes.saturating_add(b.strokes),
    };
    (style, of_a + of_b)
}

/// The shape's bytes, and the stroke's size on a like scale.
fn measures(stroke: &Stroke) -> Option<impl Iterator<Item = f32>> {
    let size = |amount: u16| 22.0 * f32::from(amount).ln_1p();
    let directness = f32::from(stroke.distance_px) / f32::from(stroke.length_px.max(1));
    let detour = 45.0 * (201.0 - 200.0 * directness.min(1.0)).ln();
    let sizes = [stroke.duration_ms, stroke.length_px, stroke.points].map(size);
    let shape = stroke.shape?.0.map(f32::from);
    Some(shape.into_iter().chain(sizes).chain([detour]))
}
