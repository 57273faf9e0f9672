//! The scorer's peak resident memory without IP data: idle, and with its live visits full.

use anyhow::Result;

use crate::Options;
use crate::cost::judge;
use crate::scorer::{IpData, Scorer};
use crate::traffic::{ROUND, Traffic, rounds, waves};
use crate::visit::Batching;

const MOST_IDLE_MB: f64 = 50.0;
const MOST_FULL_MB: f64 = 500.0;

pub fn run(options: &Options) -> Result<bool> {
    let mut traffic = Traffic::to(Scorer::start(options, IpData::None, &[])?);
    traffic.fill(1)?;
    traffic.scorer.server.settle()?;
    let idle_mb = traffic.scorer.server.peak_mb()?;

    let (live, mut oldest) = (options.scaled(100_000), Vec::new());
    let mut held = 0;
    while held < live {
        for count in rounds(live - held, 5 * ROUND) {
            let visits = traffic.open(count, Batching::AsCollector)?;
            waves(&visits).try_for_each(|wave| traffic.send(&wave))?;
            // The quickest bots send only a token, and so are never live.
            let last_batches = Vec::from_iter(visits.iter().filter_map(|it| it.batches.last()));
            held += last_batches.len();
            if oldest.is_empty() {
                oldest.extend(last_batches.into_iter().cloned());
            }
        }
    }
    // Their answers would show it, had the scorer made room by forgetting.
    traffic.send(&oldest)?;
    let full_mb = traffic.scorer.server.peak_mb()?;
    let full = format!("MB with {held} live visits");
    Ok(judge("MB when idle", idle_mb, 0.0..=MOST_IDLE_MB)
        & judge(&full, full_mb, 0.0..=MOST_FULL_MB))
}
