//! Assessments counted by the hour, so that a period's figures cost the same at any volume.

use std::collections::BTreeMap;
use std::time::Duration;

use kinesic_detect::Decision;

use crate::Label;

pub type Decisions = BTreeMap<Decision, u64>;

/// A period's totals.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Tallies {
    pub decisions: Decisions,
    pub reasons: BTreeMap<String, u64>,
    /// Each label as it now stands, with the decision that was given.
    pub labels: Vec<(Decision, Label, u64)>,
    /// By an upper bound, in microseconds.
    pub took_us: BTreeMap<u64, u64>,
    /// Of the assessments in shadow mode: what was answered, and what would have been.
    pub shadow_given: Decisions,
    pub shadow_ruled: Decisions,
    /// By test and variant. Shadow mode counts as what it would have answered.
    pub variants: BTreeMap<(String, String), Decisions>,
}

impl Tallies {
    /// A time within which this share of the verdicts was reached.
    pub fn took(&self, share: f64) -> Option<Duration> {
        let wanted = share * self.took_us.values().sum::<u64>() as f64;
        let mut seen = 0;
        let (bound_us, _) = self.took_us.iter().find(|(_, count)| {
            seen += **count;
            seen as f64 >= wanted
        })?;
        Some(Duration::from_micros(*bound_us))
    }
}

/// The next of 0.1, 0.2, 0.5, 1, 2, 5 … ms.
pub fn bound_us(took: Duration) -> u64 {
    let mut bounds = (2..9).flat_map(|power| [1, 2, 5].map(|step| step * 10_u64.pow(power)));
    (bounds.find(|bound| u128::from(*bound) >= took.as_micros())).unwrap_or(1_000_000_000)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_share_of_verdicts_is_within_its_bound() {
        let mut tallies = Tallies::default();
        assert_eq!(tallies.took(0.5), None);
        for (us, count) in [(200, 50), (201, 49), (7000, 1)] {
            (tallies.took_us).insert(bound_us(Duration::from_micros(us)), count);
        }
        let took_us = [0.5, 0.99, 1.0].map(|share| tallies.took(share).unwrap().as_micros());
        assert_eq!(took_us, [200, 500, 10_000]);
    }
}
