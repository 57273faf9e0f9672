//! Batches, against a route that only verifies their signatures. The two take turns.

use std::process::Command;

use anyhow::Result;

use crate::Options;
use crate::cost::{Cost, judge};
use crate::process::Server;
use crate::scorer::{IpData, Scorer};
use crate::traffic::{ROUND, Traffic, measure_other, rounds, waves};
use crate::visit::Batching;

const LEAST_SHARE: f64 = 0.5;

pub fn run(options: &Options) -> Result<bool> {
    let mut traffic = Traffic::to(Scorer::start(options, IpData::None, &[])?);
    let bare = Server::start(Command::new(std::env::current_exe()?).arg("bare"))?;
    let mut theirs = Cost::default();
    for count in rounds(options.scaled(40_000), 5 * ROUND) {
        for wave in waves(&traffic.open(count, Batching::AsCollector)?) {
            traffic.send(&wave)?;
            let requests = Vec::from_iter(wave.into_iter().map(|batch| batch.bare));
            let run = measure_other(&bare, &requests, &mut theirs)?;
            run.replies.iter().try_for_each(|it| it.ok().map(drop))?;
        }
    }
    let ours = &traffic.tally.batches;
    ours.print("the scorer");
    theirs.print("the bare route");
    let by_clock = ours.per_second() / theirs.per_second();
    // The generator's share of the cores brings the rates together. It is not in this one.
    let by_cpu = theirs.cpu_s() / ours.cpu_s();
    let target = LEAST_SHARE..=f64::INFINITY;
    Ok(judge("share of its rate", by_clock, target.clone())
        & judge("share of its rate for a CPU second", by_cpu, target))
}
