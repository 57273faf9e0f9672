//! Assessments at a steady rate: against the disk, and against a scorer that holds ten times less.

use std::io::Write;
use std::time::{Duration, Instant};

use anyhow::Result;

use crate::Options;
use crate::cost::{judge, print_times};
use crate::load::Pace;
use crate::scorer::{IpData, Scorer};
use crate::traffic::{ROUND, Traffic, rounds};
use crate::visit::Batching;

/// Enough signups to fill the memory of near copies.
pub const FULL_MEMORY: usize = 24_000;
const MOST_ABOVE_DISK_MS: f64 = 5.0;
const MOST_SLOWDOWN: f64 = 1.3;

pub fn against_disk(options: &Options) -> Result<bool> {
    let mut traffic = Traffic::to(Scorer::start(options, IpData::Installed, &[])?);
    traffic.fill(options.scaled(FULL_MEMORY))?;
    let mut syncs = sync_times(options)?;
    let pace = Pace::PerSecond(options.rate);
    traffic.sign_up(options.scaled(20_000), Batching::AsCollector, pace)?;
    syncs.extend(sync_times(options)?);
    traffic.tally.print();
    let disk_ms = print_times("the disk's sync", &mut syncs);
    let above_ms = print_times("assess", &mut traffic.tally.latencies) - disk_ms;
    let target = f64::NEG_INFINITY..=MOST_ABOVE_DISK_MS;
    Ok(judge("ms of p99 above the disk's", above_ms, target))
}

/// Both scorers grow as they are measured. Halfway, one holds ten times as much as the other.
pub fn against_smaller(options: &Options) -> Result<bool> {
    let measured = options.scaled(12_000);
    let filled = |halfway: usize| {
        let scorer = Scorer::start(options, IpData::Installed, &["--max-visits=200000"])?;
        let mut traffic = Traffic::to(scorer);
        traffic.fill(halfway - measured / 2)?;
        anyhow::Ok((halfway, traffic))
    };
    let mut scorers = [filled(measured)?, filled(10 * measured)?];
    for count in rounds(measured, ROUND / 2) {
        for (_, traffic) in &mut scorers {
            traffic.sign_up(count, Batching::AllInOne, Pace::PerSecond(options.rate))?;
        }
    }
    let [small_ms, large_ms] = scorers.map(|(held, mut traffic)| {
        let name = format!("with {held} held");
        traffic.tally.assessments.print(&name);
        print_times(&name, &mut traffic.tally.latencies)
    });
    let ratio = large_ms / small_ms;
    Ok(judge("ratio of the p99s", ratio, 0.0..=MOST_SLOWDOWN))
}

/// Of one page added to a file, in the folder that holds the databases.
fn sync_times(options: &Options) -> Result<Vec<Duration>> {
    let mut file = tempfile::tempfile()?;
    let sync = |_| {
        let started = Instant::now();
        file.write_all(&[1; 4096])?;
        file.sync_data()?;
        Ok(started.elapsed())
    };
    (0..options.scaled(1000)).map(sync).collect()
}
