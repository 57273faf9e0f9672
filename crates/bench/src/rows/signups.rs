//! Whole signups for a second of CPU, against `motion-attestation`. The two take turns.

use anyhow::Result;

use crate::Options;
use crate::cost::judge;
use crate::load::Pace;
use crate::rival::Rival;
use crate::scorer::{IpData, Scorer};
use crate::traffic::{ROUND, Traffic, rounds};
use crate::visit::Batching;

const LEAST_RATIO: f64 = 2.0;

pub fn run(options: &Options) -> Result<bool> {
    let mut traffic = Traffic::to(Scorer::start(options, IpData::Installed, &[])?);
    traffic.fill(options.scaled(super::latency::FULL_MEMORY))?;
    let mut rival = Rival::start(options.scaled(ROUND).min(ROUND))?;
    let signups = options.scaled(20_000);
    for count in rounds(signups, ROUND) {
        traffic.sign_up(count, Batching::AsCollector, Pace::Flat)?;
        rival.sign_up(count)?;
    }
    let tally = &traffic.tally;
    tally.print();
    rival.challenges.print("rival's challenges");
    rival.verifications.print("rival's verifications");
    let ours = tally.tickets.cpu_s() + tally.batches.cpu_s() + tally.assessments.cpu_s();
    let theirs = rival.challenges.cpu_s() + rival.verifications.cpu_s();
    let [ours, theirs] = [ours, theirs].map(|cpu_s| signups as f64 / cpu_s);
    println!("signups for a CPU second: {ours:.0}, and {theirs:.0} by motion-attestation");
    Ok(judge("ratio", ours / theirs, LEAST_RATIO..=f64::INFINITY))
}
