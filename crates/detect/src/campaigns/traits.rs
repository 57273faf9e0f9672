//! The habits of a hand, in which people differ from each other and a tool's visits do not.
//!
//! None describes the browser, the screen or the network, which an attacker could borrow from a
//! bystander. Each is in units of its standard deviation among people who fill one form.

use kinesic_wire::Record;
use kinesic_wire::record::{Click, Device, KeyClass, Measure, Stroke};
use serde::{Deserialize, Serialize};

use super::Tie;
use crate::stats::{Sorted, mean};
use crate::visit::{Press, Typing};
use crate::{Model, dynamics};

pub const COUNT: usize = 48;
/// Which traits each kind of input has.
pub const RANGES: [(Tie, std::ops::Range<usize>); 3] = [
    (Tie::Keys, 0..12),
    (Tie::Mouse, 12..36),
    (Tie::Touch, 36..COUNT),
];

/// Values are kept to an eighth of people's deviation.
const STEPS: f32 = 8.0;
const MIN_TRAITS: usize = 6;
const MIN_KEYS: usize = 12;
/// More would make long visits look more alike than people's deviations allow for.
const MAX_KEYS: usize = 80;
const MAX_GESTURES: usize = 8;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Traits {
    values: Box<[Option<i16>]>,
    /// How much the models doubt the keys and the mouse, in the same steps.
    suspicion: [i8; 2],
}

/// [`Traits`], unpacked for arithmetic.
#[derive(Clone)]
pub struct Vector {
    pub values: [f32; COUNT],
    /// 1 where the visit has the trait, and 0 where it does not.
    pub present: [f32; COUNT],
    pub key_suspicion: f32,
    pub mouse_suspicion: f32,
}

/// A measurement, and its deviation among people.
type Trait = (Option<f32>, f32);

/// The latest clicks and strokes of one kind of device.
struct Gestures<'a> {
    clicks: Vec<&'a Click>,
    strokes: Vec<&'a Stroke>,
}

impl Traits {
    pub fn of(records: &[Record], typing: &Typing<'_>, model: &Model) -> Option<Self> {
        let presses = latest(typing.presses.clone(), MAX_KEYS);
        let mouse = Gestures::by(records, &[Device::Mouse, Device::Unknown]);
        let touch = Gestures::by(records, &[Device::Touch]);
        let traits = (keys(&presses).into_iter())
            .chain(mouse.of_a_mouse(&presses))
            .chain(touch.of_a_finger(&presses));
        let step = |(value, deviation): Trait| Some((STEPS * value? / deviation).round() as i16);
        let values: Box<[_]> = traits.map(step).collect();
        if values.iter().flatten().count() < MIN_TRAITS {
            return None;
        }
        // The models' evidence, from where about one person in a hundred reaches.
        let (pointer, typed) = dynamics::read(records, typing, model);
        let pointer = pointer.filter(|_| touch.strokes.is_empty() && !mouse.strokes.is_empty());
        let suspicion = [
            typed.map_or(0.0, |it| 0.5 * (it.raw_evidence + 5.0)),
            pointer.map_or(0.0, |it| 0.9 * (it.raw_evidence + 1.0)),
        ];
        let suspicion = suspicion.map(|it| (STEPS * it.clamp(-1.0, 5.0)) as i8);
        Some(Self { values, suspicion })
    }

    pub fn vector(&self) -> Vector {
        let value = |index: usize| self.values.get(index).copied().flatten();
        let [key_suspicion, mouse_suspicion] = self.suspicion.map(|it| f32::from(it) / STEPS);
        Vector {
            values: std::array::from_fn(|index| f32::from(value(index).unwrap_or(0)) / STEPS),
            present: std::array::from_fn(|index| u8::from(value(index).is_some()).into()),
            key_suspicion,
            mouse_suspicion,
        }
    }
}

impl Vector {
    pub fn suspicion(&self) -> f32 {
        (self.key_suspicion + self.mouse_suspicion).max(0.0)
    }
}

fn keys(presses: &[Press]) -> [Trait; 12] {
    let presses = if presses.len() < MIN_KEYS {
        &[]
    } else {
        presses
    };
    let pairs = || presses.array_windows();
    let gaps_where = |counts: &dyn Fn(KeyClass, KeyClass) -> bool| {
        let counted = pairs().filter(|[a, b]| counts(a.class, b.class));
        Times::of(counted.filter_map(|[_, b]| b.gap_ms))
    };
    let gaps_of = |class| gaps_where(&|a, b| a == class && b == class).mean(4);
    let holds_of = |class| {
        let counted = presses.iter().filter(|press| press.class == class);
        Times::of(counted.filter_map(|press| press.hold_ms)).mean(4)
    };
    let less = |a: Option<f32>, b: Option<f32>| Some(a? - b?);
    let gaps = gaps_where(&|_, _| true);
    let holds = Times::of(presses.iter().filter_map(|press| press.hold_ms));
    let pace = gaps.mean(8);
    let quick = Sorted::new(gaps.0.clone()).map(|gaps| gaps.quantile(0.2));
    let skew = less(less(pace, quick), gaps.scatter(8).map(f32::exp));
    let overlaps = pairs().filter_map(|[a, b]| Some(a.hold_ms? > since(a.at_ms, b.at_ms)));
    let shifts = presses.iter().filter_map(|press| Some(press.shift_ms?.0));
    let moves = pairs().filter(|[a, b]| a.field != b.field);
    let moves = Times::of(moves.map(|[a, b]| since(a.at_ms, b.at_ms)));
    [
        (pace, 0.35),
        (gaps.scatter(8), 0.19),
        (skew, 0.09),
        (holds.mean(8), 0.22),
        (holds.scatter(8), 0.24),
        (crate::stats::share(8, overlaps).map(f32::sqrt), 0.15),
        (
            less(gaps_of(KeyClass::Digit), gaps_of(KeyClass::Letter)),
            0.33,
        ),
        (
            less(holds_of(KeyClass::Digit), holds_of(KeyClass::Letter)),
            0.13,
        ),
        (less(gaps_where(&|a, b| a != b).mean(3), pace), 0.3),
        (Times::of(shifts).mean(1), 0.53),
        (moves.mean(2), 0.45),
        (moves.scatter(3), 0.5),
    ]
}

impl<'a> Gestures<'a> {
    fn by(records: &'a [Record], devices: &[Device]) -> Self {
        const MIN_DISTANCE_PX: u16 = 40;
        let clicks = records.iter().filter_map(|record| match record {
            Record::Click(it) if !it.untrusted && devices.contains(&it.device) => Some(it),
            _ => None,
        });
        let mut strokes = dynamics::strokes::readable(records);
        strokes.retain(|it| devices.contains(&it.device) && it.distance_px >= MIN_DISTANCE_PX);
        Self {
            clicks: latest(clicks.collect(), MAX_GESTURES),
            strokes: latest(strokes, MAX_GESTURES),
        }
    }

    fn of_a_mouse(&self, presses: &[Press]) -> [Trait; 24] {
        use Measure::*;
        let (holds, to_keys) = (self.holds(), self.to_keys(presses));
        // A pointer that leaps, as under voice control, settles alike for everyone.
        let settled = self.clicks.iter().filter(|_| !self.strokes.is_empty());
        let settles = Times::of(settled.filter_map(|it| Some(f32::from(it.settle_ms?) + 20.0)));
        let from_keys = self.strokes.array_windows().filter_map(|[a, b]| {
            let last = presses.iter().rfind(|press| press.at_ms < b.start_ms)?;
            (last.at_ms > a.start_ms).then(|| since(last.at_ms, b.start_ms))
        });
        [
            (holds.mean(2), 0.33),
            (holds.scatter(3), 0.4),
            (settles.mean(2), 0.45),
            (settles.scatter(3), 0.4),
            (to_keys.mean(2), 0.33),
            (to_keys.scatter(3), 0.32),
            (Times::of(from_keys).mean(2), 0.37),
            (self.slowness(), 0.24),
            (self.shape(Roughness), 7.0),
            (self.shape(UnitSteps), 17.0),
            (self.shape(FirstStep), 24.0),
            (self.shape(LastStep), 8.5),
            (self.shape(StepRoughness), 17.0),
            (self.shape(SpeedVariation), 12.0),
            (self.shape(LaunchTime), 11.0),
            (self.shape(HalfTime), 18.0),
            (self.shape(LandingTime), 16.0),
            (self.shape(Jerk), 7.0),
            (self.shape(ProfileResidual), 10.0),
            (self.shape(Bow), 9.0),
            (self.shape(Pauses), 15.0),
            (self.shape(Overshoot), 25.0),
            (self.shape(LaunchAngle), 17.0),
            (self.shape(Ripple), 15.0),
        ]
    }

    fn of_a_finger(&self, presses: &[Press]) -> [Trait; 12] {
        use Measure::*;
        let (holds, to_keys) = (self.holds(), self.to_keys(presses));
        let gaps = Times::of((self.clicks.array_windows()).map(|[a, b]| since(a.at_ms, b.at_ms)));
        [
            (holds.mean(2), 0.19),
            (holds.scatter(3), 0.26),
            (gaps.mean(2), 0.3),
            (gaps.scatter(3), 0.3),
            (to_keys.mean(2), 0.33),
            (to_keys.scatter(3), 0.32),
            (self.slowness(), 0.47),
            (self.shape(SpeedVariation), 7.5),
            (self.shape(PeakSpeed), 10.0),
            (self.shape(Bow), 12.0),
            (self.shape(HalfTime), 18.0),
            (self.shape(LaunchTime), 10.0),
        ]
    }

    /// A trackpad reports a tap's release with its press, whoever taps.
    fn holds(&self) -> Times {
        let holds = self.clicks.iter().filter_map(|click| click.hold_ms);
        Times::of((holds.map(f32::from)).filter(|ms| *ms >= Typing::MIN_USABLE_HOLD_MS))
    }

    /// From each click to the first key after it.
    fn to_keys(&self, presses: &[Press]) -> Times {
        const MAX_MS: f32 = 5_000.0;
        let delays = self.clicks.iter().filter_map(|click| {
            let next = presses.iter().find(|press| press.at_ms > click.at_ms)?;
            Some(since(click.at_ms, next.at_ms))
        });
        Times::of(delays.filter(|ms| *ms < MAX_MS))
    }

    /// The log duration, less what the length explains.
    fn slowness(&self) -> Option<f32> {
        self.mean(|it| f32::from(it.duration_ms).ln_1p() - 0.4 * f32::from(it.length_px).ln_1p())
    }

    fn shape(&self, measure: Measure) -> Option<f32> {
        self.mean(|stroke| stroke.shape.map_or(0, |shape| shape.byte(measure)).into())
    }

    fn mean(&self, measure: impl Fn(&Stroke) -> f32) -> Option<f32> {
        let total: f32 = self.strokes.iter().map(|stroke| measure(stroke)).sum();
        (self.strokes.len() >= 2).then(|| total / self.strokes.len() as f32)
    }
}

/// The logarithms of some durations.
struct Times(Vec<f32>);

impl Times {
    fn of(durations_ms: impl Iterator<Item = f32>) -> Self {
        Self(durations_ms.map(|ms| (ms + 10.0).ln()).collect())
    }

    fn mean(&self, least: usize) -> Option<f32> {
        mean(&self.0).filter(|_| self.0.len() >= least)
    }

    /// The logarithm of their mean distance from their median.
    fn scatter(&self, least: usize) -> Option<f32> {
        let median = crate::stats::median(self.0.clone()).filter(|_| self.0.len() >= least)?;
        let total: f32 = self.0.iter().map(|log| (log - median).abs()).sum();
        Some((total / self.0.len() as f32 + 0.03).ln())
    }
}

fn since(earlier_ms: u32, later_ms: u32) -> f32 {
    later_ms.saturating_sub(earlier_ms) as f32
}

fn latest<T>(mut all: Vec<T>, count: usize) -> Vec<T> {
    all.drain(..all.len().saturating_sub(count));
    all
}
