//! When a site blocks far more than it usually does: an attack, or a broken page.

use super::AlertCause;

pub const RECENT_MINUTES: u64 = 10;
/// With fewer earlier verdicts, a site has no usual rate.
const MIN_BASE: u64 = 50;
const MIN_BLOCKED: u64 = 20;
const MIN_RISE: f64 = 0.1;
/// Odds, since a rate that is usually over a third could never triple.
const MIN_ODDS_RATIO: f64 = 3.0;

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct BlockCount {
    pub assessed: u64,
    pub blocked: u64,
}

/// `recent` counts the last [`RECENT_MINUTES`], and `earlier` the week before them.
pub fn check(earlier: BlockCount, recent: BlockCount) -> Option<AlertCause> {
    if earlier.assessed < MIN_BASE || recent.blocked < MIN_BLOCKED {
        return None;
    }
    let [usual, now] = [earlier, recent].map(|it| it.blocked as f64 / it.assessed as f64);
    let odds_rose = now * (1.0 - usual) >= MIN_ODDS_RATIO * usual * (1.0 - now);
    (now - usual >= MIN_RISE && odds_rose).then(|| AlertCause::BlockRateSpike {
        minutes: RECENT_MINUTES,
        assessed: recent.assessed,
        blocked: recent.blocked,
        usual_rate: (usual * 1e4).round() / 1e4,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn spikes(earlier: (u64, u64), recent: (u64, u64)) -> bool {
        let count = |(blocked, assessed)| BlockCount { assessed, blocked };
        check(count(earlier), count(recent)).is_some()
    }

    #[test]
    fn a_rate_far_above_the_usual_is_a_spike_whatever_is_usual() {
        assert!(spikes((0, 1000), (20, 100)));
        assert!(spikes((50, 1000), (30, 100)));
        assert!(spikes((500, 1000), (90, 100)));
    }

    #[test]
    fn more_traffic_a_small_rise_a_few_blocks_or_a_new_site_is_not() {
        assert!(!spikes((50, 1000), (5000, 100_000)));
        assert!(!spikes((10, 1000), (50, 1000)));
        assert!(!spikes((400, 1000), (55, 100)));
        assert!(!spikes((0, 1000), (19, 19)));
        assert!(!spikes((0, 49), (100, 100)));
    }
}
