//! The intervals between keys, free of tempo.

use serde::{Deserialize, Serialize};

use super::prefilter::Probe;
use super::profile::{Profile, centred};
use crate::stats::mean;
use crate::visit::Press;

const SHORT: usize = 20;
const LONG: usize = 32;
/// People who type their own name and card number again and again stay well above these.
const SHORT_LIMIT: u32 = 36;
const LONG_LIMIT: u32 = 75;
/// Intervals more even than this have no pattern to recognise.
const MIN_SPREAD: f32 = 0.15;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Rhythm {
    short: Profile<SHORT>,
    /// From both ends of the typing, so that keys added at one end leave the other in line.
    long: Option<(Profile<LONG>, Profile<LONG>)>,
}

impl Rhythm {
    pub fn of(presses: &[Press]) -> Option<Self> {
        let last = presses.get(presses.len().saturating_sub(LONG + 1)..)?;
        Some(Self {
            short: profile(presses)?,
            long: profile(presses).zip(profile(last)),
        })
    }

    pub fn probes(&self) -> [Probe<'_>; 3] {
        let long = self.long.as_ref();
        [
            Some((self.short.values(), SHORT_LIMIT)),
            long.map(|(first, _)| (first.values(), LONG_LIMIT)),
            long.map(|(_, last)| (last.values(), LONG_LIMIT)),
        ]
    }

    pub fn matches(&self, other: &Self) -> bool {
        let long = self.long.as_ref().zip(other.long.as_ref());
        self.short.distance(&other.short) <= SHORT_LIMIT
            || long.is_some_and(|((a, b), (c, d))| a.distance(c).min(b.distance(d)) <= LONG_LIMIT)
    }
}

/// The first `N` intervals in units of their own spread, or steady typists would all be alike.
fn profile<const N: usize>(presses: &[Press]) -> Option<Profile<N>> {
    // The offset keeps a few milliseconds of jitter from mattering in a short interval.
    let log = |[a, b]: &[Press; 2]| (b.at_ms.saturating_sub(a.at_ms) as f32 + 60.0).ln();
    let gaps = centred(presses.get(..=N)?.array_windows().map(log))?;
    let spread = mean(
        &gaps
            .iter()
            .map(|gap| gap.abs().min(1.0))
            .collect::<Vec<_>>(),
    )?;
    (spread >= MIN_SPREAD).then(|| Profile::new(gaps.iter().map(|gap| 20.0 * gap / spread)))
}
