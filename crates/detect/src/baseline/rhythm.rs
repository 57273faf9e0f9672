//! Key-by-key timing of texts that the owner types again and again, such as a name.
//!
//! No key is known, so a place in a text is named by the field and the classes of the keys up to it.

use serde::{Deserialize, Serialize};

use super::feature_stats::{RunningStats, log_density};
use super::table::Table;
use super::{Cue, Feature};
use crate::stats::Sorted;

/// A few keys match by chance in any two texts.
const MIN_KEYS: usize = 5;
/// One visit's keys are correlated, so they count for no more than this many.
const MAX_WORTH_KEYS: f32 = 60.0;

/// Deviations on the logarithmic scale: of the owner at one place, and of a stranger from the owner.
const GAP_SPREADS: (f32, f32) = (0.25, 0.32);
const HOLD_SPREAD: f32 = 0.11;
/// A pause to read or think varies more than a run of the fingers: the owner's deviation grows by
/// this power of a gap's length beside the others.
const PAUSE_POWER: f32 = 0.8;

/// Times are on the scale of `Unit::Millis`.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct KeyTiming {
    pub place: [u8; 3],
    pub gap: Option<f32>,
    pub hold: Option<f32>,
}

/// The gap and the hold at each place.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Rhythms(Table<[u8; 3], (RunningStats, RunningStats), 80>);

/// A time of this visit beside the owner's at the same place.
struct Pair {
    now: f32,
    usual: f32,
    variance: f32,
}

impl Rhythms {
    pub fn learn(&mut self, key_timings: &[KeyTiming]) {
        let keyed = key_timings.iter().map(|timing| (timing.place, timing));
        self.0.update(keyed, |(gap, hold), timing| {
            for (usual, time) in [(gap, timing.gap), (hold, timing.hold)] {
                if let Some(time) = time {
                    usual.add(time, 1.0);
                }
            }
        });
    }

    pub fn cues(&self, key_timings: &[KeyTiming]) -> impl Iterator<Item = Cue> {
        let known =
            (key_timings.iter()).filter_map(|timing| Some((timing, self.0.get(&timing.place)?)));
        let (mut gaps, mut holds) = (Vec::new(), Vec::new());
        let known = Vec::from_iter(known);
        let usual_gaps = known
            .iter()
            .map(|(_, (gap, _))| gap)
            .filter(|gap| gap.weight > 0.0);
        let typical = Sorted::new(usual_gaps.map(|gap| gap.mean)).map_or(0.0, |it| it.median());
        for (timing, (gap, hold)) in known {
            let length = (gap.mean - typical).clamp(-0.7, 1.0);
            let spread = GAP_SPREADS.0 * (PAUSE_POWER * length).exp();
            gaps.extend(Pair::new(timing.gap, gap, spread));
            holds.extend(Pair::new(timing.hold, hold, HOLD_SPREAD));
        }
        let ratios = [
            (Feature::GapRhythm, fidelity(&gaps, GAP_SPREADS.1)),
            (Feature::HoldRhythm, contour(&holds)),
        ];
        (ratios.into_iter()).filter_map(|(feature, ratio)| Some(Cue::of_likeness(feature, ratio?)))
    }
}

impl Pair {
    fn new(now: Option<f32>, usual: &RunningStats, spread: f32) -> Option<Self> {
        (usual.weight > 0.0).then_some(Self {
            now: now?,
            usual: usual.mean,
            variance: usual.variance(spread * spread) * (1.0 + 1.0 / usual.weight),
        })
    }
}

/// Whether the times stay as close to the owner's as the owner's do, at whatever pace. The text
/// sets much of the pattern of gaps, so a stranger follows it too, but loosely.
fn fidelity(pairs: &[Pair], stranger_spread: f32) -> Option<f32> {
    let offsets = pairs.iter().map(|pair| pair.now - pair.usual);
    let pace = Sorted::new(offsets)?.median();
    total(pairs, |pair| {
        let offset = pair.now - pair.usual - pace;
        log_density(offset, pair.variance + stranger_spread.powi(2))
            - log_density(offset, pair.variance)
    })
}

/// Whether the times rise and fall with the owner's. Which keys are held longer is up to the hand,
/// so a stranger's do not.
fn contour(pairs: &[Pair]) -> Option<f32> {
    let mean = |of: &dyn Fn(&Pair) -> f32| pairs.iter().map(of).sum::<f32>() / pairs.len() as f32;
    let (now, usual) = (mean(&|pair| pair.now), mean(&|pair| pair.usual));
    let relief = mean(&|pair| (pair.usual - usual).powi(2));
    total(pairs, |pair| {
        let offset = pair.now - now;
        log_density(offset, pair.variance + relief)
            - log_density(offset - (pair.usual - usual), pair.variance)
    })
}

fn total(pairs: &[Pair], ratio: impl Fn(&Pair) -> f32) -> Option<f32> {
    let discount = 1.0 + pairs.len() as f32 / MAX_WORTH_KEYS;
    (pairs.len() >= MIN_KEYS).then(|| pairs.iter().map(ratio).sum::<f32>() / discount)
}
