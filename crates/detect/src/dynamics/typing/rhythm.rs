//! The statistics of a visit's typing. Times are compared as logarithms: typists differ by factors.

use kinesic_wire::record::{Fingering, KeyClass, SecretKeys};

use crate::stats::{
    Sorted, correlation, deviation, mean, median, normal_quantile, share, skewness,
};
use crate::visit::{Press, Typing};

const MIN_PRESSES: usize = 4;
/// With fewer ordinary intervals than this, a secret field's summary says more.
const MIN_GAPS: usize = 8;

pub struct Rhythm {
    presses: Vec<Press>,
    /// One for each press.
    logs: Vec<Logs>,
    pub summary: Summary,
    pub gaps: Option<Sample>,
    pub holds: Option<Sample>,
    pub fingering: Fingering,
}

/// A press's times as logarithms, which many inputs read.
pub struct Logs {
    class: KeyClass,
    pub gap: Option<f32>,
    pub hold: Option<f32>,
}

/// What can be said without the order of the keys.
pub struct Summary {
    count: usize,
    /// Mean and deviation of the logarithms.
    pub gap: Option<(f32, f32)>,
    pub hold: Option<(f32, f32)>,
    pub overlap: Option<f32>,
}

/// Durations, plain and as logarithms.
pub struct Sample {
    plain: Sorted,
    pub logs: Sorted,
}

impl Rhythm {
    /// `None` with too few keys to read.
    pub fn new(typing: &Typing<'_>) -> Option<Self> {
        let gaps_ms = typing.gaps_ms();
        let secret = typing.secrets.iter().max_by_key(|keys| keys.keys);
        if let Some(secret) = secret.filter(|_| gaps_ms.len() < MIN_GAPS) {
            return Some(Self::of_secret(secret));
        }
        if typing.presses.len() < MIN_PRESSES {
            return None;
        }
        let count = gaps_ms.len();
        let (gaps, holds) = (Sample::new(gaps_ms), Sample::new(typing.holds_ms()));
        if gaps.is_none() && holds.is_none() {
            return None;
        }
        let overlaps =
            (typing.presses.array_windows()).filter_map(|[a, b]| Some(a.hold_ms? > b.gap_ms?));
        let mut fingering = typing.fingering.cloned().unwrap_or_default();
        if holds.is_none() {
            fingering.overlap_by_reach = None;
            fingering.hold_by_key = None;
            fingering.hold_by_finger = None;
        }
        Some(Self {
            summary: Summary {
                count,
                gap: gaps.as_ref().and_then(Sample::moments),
                hold: holds.as_ref().and_then(Sample::moments),
                overlap: share(3, overlaps),
            },
            presses: typing.presses.clone(),
            logs: typing.presses.iter().map(Logs::of).collect(),
            gaps,
            holds,
            fingering,
        })
    }

    fn of_secret(keys: &SecretKeys) -> Self {
        let moments =
            |typical_ms: u16, spread: u8| (log(typical_ms.into()), f32::from(spread) / 100.0);
        let hold_ms = keys
            .hold_ms
            .filter(|hold_ms| f32::from(*hold_ms) >= Typing::MIN_USABLE_HOLD_MS);
        Self {
            presses: Vec::new(),
            logs: Vec::new(),
            summary: Summary {
                count: usize::from(keys.keys).saturating_sub(2),
                gap: Some(moments(keys.gap_ms, keys.gap_spread)),
                hold: hold_ms.map(|hold_ms| moments(hold_ms, keys.hold_spread)),
                overlap: hold_ms.map(|_| f32::from(keys.overlap_percent) / 100.0),
            },
            gaps: None,
            holds: None,
            fingering: Fingering::default(),
        }
    }

    pub fn gap_count(&self) -> usize {
        self.summary.count
    }

    /// Slow enough for one finger, a mouth stick or a switch, which can be very even.
    pub fn is_slow(&self) -> bool {
        self.summary.gap.is_some_and(|(mean, _)| mean >= log(300.0))
    }

    /// The share of intervals under half the mean.
    pub fn burstiness(&self) -> Option<f32> {
        let gaps_ms = self.gaps.as_ref()?.plain.values();
        let half_ms = mean(gaps_ms)? / 2.0;
        share(MIN_GAPS, gaps_ms.iter().map(|gap_ms| *gap_ms < half_ms))
    }

    pub fn corrections(&self) -> Option<f32> {
        let named = self
            .presses
            .iter()
            .filter(|press| press.class.is_character() || press.class == KeyClass::Erase);
        share(MIN_GAPS, named.map(|press| press.class == KeyClass::Erase))
    }

    /// The correlation of two times taken from neighbouring keys.
    pub fn across(&self, times: fn(&Logs, &Logs) -> Option<(f32, f32)>) -> Option<f32> {
        let mut pairs = Vec::with_capacity(self.logs.len());
        pairs.extend(self.logs.array_windows().filter_map(|[a, b]| times(a, b)));
        (pairs.len() >= MIN_GAPS).then(|| correlation(pairs))?
    }

    /// From each release to the next press; negative where they overlap.
    pub fn flights_ms(&self) -> Option<Sorted> {
        Sorted::new(
            self.presses
                .array_windows()
                .filter_map(|[a, b]| Some(b.gap_ms? - a.hold_ms?)),
        )
    }

    /// How much slower the chosen steps between classes are than the rest, in standard errors.
    /// Timings drawn without regard to the text give about 0.
    pub fn slowing(&self, chosen: fn(KeyClass, KeyClass) -> bool) -> Option<f32> {
        let [mut these, mut others] = [self.logs.len(); 2].map(Vec::with_capacity);
        for [a, b] in self.logs.array_windows() {
            let group = if chosen(a.class, b.class) {
                &mut these
            } else {
                &mut others
            };
            group.extend(b.gap);
        }
        let error = (1.0 / these.len() as f32 + 1.0 / others.len() as f32).sqrt();
        Some((mean(&these)? - mean(&others)?) / ((deviation(&others)? + 0.05) * error))
    }

    /// How much longer the chosen steps take than the median step, in ms.
    pub(super) fn delay(&self, chosen: fn(KeyClass, KeyClass) -> bool) -> Option<f32> {
        Some(median(self.gaps_ms(chosen))? - self.gaps.as_ref()?.plain.median())
    }

    /// The intervals between two keys of one class.
    pub(super) fn gaps_within(&self, class: KeyClass) -> Option<Sample> {
        let gaps_ms = self.gaps_ms(|a, b| a == class && b == class);
        (gaps_ms.len() >= 5).then(|| Sample::new(gaps_ms))?
    }

    fn gaps_ms(&self, chosen: impl Fn(KeyClass, KeyClass) -> bool) -> Vec<f32> {
        let steps = self.presses.array_windows();
        (steps.filter_map(|[a, b]| b.gap_ms.filter(|_| chosen(a.class, b.class)))).collect()
    }

    /// The share of keys that begin a field. In short boxes, the pauses between groups are not seen.
    pub(super) fn field_changes(&self) -> Option<f32> {
        share(
            MIN_GAPS,
            (self.presses.array_windows()).map(|[a, b]| a.field != b.field),
        )
    }

    /// The median change of the hold from one key to the next.
    pub(super) fn hold_steps(&self) -> Option<f32> {
        let steps = self.logs.array_windows();
        median((steps.filter_map(|[a, b]| Some((b.hold? - a.hold?).abs()))).collect())
    }

    /// How much longer a key is held where it went down before the one before it was up.
    pub(super) fn overlap_holds(&self) -> Option<f32> {
        let overlapping = (self.logs.array_windows())
            .filter_map(|[a, b]| (a.hold? > b.gap?).then_some(b.hold)?);
        Some(mean(&Vec::from_iter(overlapping))? - self.summary.hold?.0)
    }

    /// How far intervals depend on the classes of their two keys.
    pub fn class_effect(&self) -> Option<f32> {
        let steps = self.logs.array_windows();
        effect(
            steps
                .filter_map(|[a, b]| Some(((a.class as u8, b.class as u8), b.gap?)))
                .collect(),
        )
    }

    pub fn hold_class_effect(&self) -> Option<f32> {
        let presses = self.logs.iter();
        effect(
            presses
                .filter_map(|press| Some(((press.class as u8, 0), press.hold?)))
                .collect(),
        )
    }

    /// The median of a time, in ms, from Shift's lead, Shift's hold and the key's hold.
    pub fn shift(&self, time_ms: fn(f32, Option<f32>, Option<f32>) -> Option<f32>) -> Option<f32> {
        let times = self.presses.iter().filter_map(|press| {
            let (lead_ms, shift_ms) = press.shift_ms?;
            time_ms(lead_ms, shift_ms, Some(press.hold_ms?))
        });
        Some(Sorted::new(times)?.median())
    }
}

impl Logs {
    fn of(press: &Press) -> Self {
        Self {
            class: press.class,
            gap: press.gap_ms.map(log),
            hold: press.hold_ms.map(log),
        }
    }
}

impl Sample {
    fn new(durations_ms: Vec<f32>) -> Option<Self> {
        let plain = Sorted::new(durations_ms).filter(|plain| plain.values().len() >= 3)?;
        let logs = Sorted::new(plain.values().iter().copied().map(log))?;
        Some(Self { plain, logs })
    }

    fn moments(&self) -> Option<(f32, f32)> {
        mean(self.logs.values()).zip(deviation(self.logs.values()))
    }

    pub(super) fn spread(&self) -> Option<f32> {
        deviation(self.logs.values())
    }

    /// The log ratio of two quantiles.
    pub fn between(&self, low: f32, high: f32) -> Option<f32> {
        Some(self.logs.quantile(high) - self.logs.quantile(low))
    }

    pub fn skew(&self) -> Option<f32> {
        skewness(self.plain.values())
    }

    pub fn log_skew(&self) -> Option<f32> {
        skewness(self.logs.values())
    }

    pub fn uniform_fit(&self) -> Option<f32> {
        self.plain.fit(|share| share).map(closeness)
    }

    pub fn normal_fit(&self) -> Option<f32> {
        self.plain.fit(normal_quantile).map(closeness)
    }

    pub fn log_normal_fit(&self) -> Option<f32> {
        self.logs.fit(normal_quantile).map(closeness)
    }
}

/// The log of the F ratio of an analysis of variance: about 0 when the groups do not differ.
fn effect(mut values: Vec<((u8, u8), f32)>) -> Option<f32> {
    values.sort_by_key(|(group, _)| *group);
    let centre = |values: &[((u8, u8), f32)]| {
        values.iter().map(|(_, value)| value).sum::<f32>() / values.len() as f32
    };
    let overall = centre(&values);
    let (mut groups, mut between, mut within) = (0, 0.0, 0.0);
    for group in values.chunk_by(|(a, _), (b, _)| a == b) {
        let own = centre(group);
        groups += 1;
        between += group.len() as f32 * (own - overall).powi(2);
        within += group
            .iter()
            .map(|(_, value)| (value - own).powi(2))
            .sum::<f32>();
    }
    let freedom = values
        .len()
        .checked_sub(groups)
        .filter(|freedom| groups >= 2 && *freedom >= 4)?;
    Some(((between / (groups - 1) as f32 + 0.002) / (within / freedom as f32 + 0.002)).ln())
}

/// Spreads correlations near 1 apart.
fn closeness(correlation: f32) -> f32 {
    -(1.001 - correlation).ln()
}

/// The same scale as the collector's summaries of secret fields.
fn log(ms: f32) -> f32 {
    ms.ln_1p()
}
