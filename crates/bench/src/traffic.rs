//! Takes visits through a scorer a step at a time, so that each step's cost is known. Every reply is
//! checked: a refusal is cheap, and must not pass for speed.

use std::collections::BTreeMap;
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use kinesic_wire::Ack;
use rayon::prelude::*;
use serde_json::Value;

use crate::cost::Cost;
use crate::http::Request;
use crate::load::{self, Pace, Run};
use crate::process::Server;
use crate::scorer::Scorer;
use crate::visit::{Batch, Batching, Page, Visit};

/// How many visits are prepared at once, which keeps their tokens young.
pub const ROUND: usize = 4000;

pub struct Traffic {
    pub scorer: Scorer,
    pub tally: Tally,
    visitors: usize,
}

#[derive(Default)]
pub struct Tally {
    pub tickets: Cost,
    pub batches: Cost,
    pub assessments: Cost,
    pub stored_bytes: i64,
    pub latencies: Vec<Duration>,
    pub decisions: BTreeMap<String, usize>,
}

impl Traffic {
    pub fn to(scorer: Scorer) -> Self {
        Self {
            scorer,
            tally: Tally::default(),
            visitors: 0,
        }
    }

    /// Whole signups that are left out of the tally.
    pub fn fill(&mut self, count: usize) -> Result<()> {
        for count in rounds(count, 5 * ROUND) {
            self.sign_up(count, Batching::AllInOne, Pace::Flat)?;
        }
        self.tally = Tally::default();
        Ok(())
    }

    pub fn sign_up(&mut self, count: usize, batching: Batching, pace: Pace) -> Result<()> {
        let visits = self.open(count, batching)?;
        waves(&visits).try_for_each(|wave| self.send(&wave))?;
        self.assess(visits, pace)
    }

    pub fn open(&mut self, count: usize, batching: Batching) -> Result<Vec<Visit>> {
        let (numbers, scorer) = (self.visitors..self.visitors + count, &self.scorer);
        self.visitors += count;
        let pages = numbers.into_par_iter().map(Page::open);
        let pages = pages.collect::<Result<Vec<_>>>()?;
        let requests = Vec::from_iter(pages.iter().map(|page| page.ticket_request(scorer)));
        let run = measure(scorer, &requests, Pace::Flat, &mut self.tally.tickets)?;
        (pages.into_par_iter().zip(run.replies))
            .map(|(page, ticket)| page.play(ticket.ok()?, scorer, batching))
            .collect()
    }

    pub fn send(&mut self, batches: &[Batch]) -> Result<()> {
        let requests = Vec::from_iter(batches.iter().map(|batch| batch.request.clone()));
        let run = measure(&self.scorer, &requests, Pace::Flat, &mut self.tally.batches)?;
        for (batch, reply) in batches.iter().zip(&run.replies) {
            let held = Ack::decode(reply.ok()?) == Some(batch.ack);
            ensure!(held, "the scorer has forgotten a visit");
        }
        Ok(())
    }

    fn assess(&mut self, visits: Vec<Visit>, pace: Pace) -> Result<()> {
        let requests = Vec::from_iter(visits.into_iter().map(|visit| visit.assess));
        let (tally, before) = (&mut self.tally, self.scorer.stored_bytes()?);
        let run = measure(&self.scorer, &requests, pace, &mut tally.assessments)?;
        tally.stored_bytes += self.scorer.stored_bytes()? - before;
        tally.latencies.extend(run.latencies);
        for reply in &run.replies {
            let verdict: Value = serde_json::from_slice(reply.ok()?)?;
            let is = |pointer| verdict.pointer(pointer) == Some(&Value::Bool(true));
            let in_full = is("/token/valid") && !is("/degraded");
            ensure!(in_full, "a visit was not judged in full: {verdict}");
            let decision = verdict.get("decision").and_then(Value::as_str);
            let decision = decision.context("a verdict has no decision")?;
            *tally.decisions.entry(decision.into()).or_default() += 1;
        }
        Ok(())
    }
}

pub fn rounds(total: usize, each: usize) -> impl Iterator<Item = usize> {
    let starts = (0..total).step_by(each);
    starts.map(move |start| each.min(total - start))
}

/// Every visit's first batch, then every second one. A page's batches are seconds apart, so no two
/// of them may share a write to the disk.
pub fn waves(visits: &[Visit]) -> impl Iterator<Item = Vec<Batch>> {
    let wave = |nth| Vec::from_iter(visits.iter().filter_map(|it| it.batches.get(nth).cloned()));
    (0..).map(wave).take_while(|wave| !wave.is_empty())
}

/// For a server that has no work left once it has replied.
pub fn measure_other(server: &Server, requests: &[Request], cost: &mut Cost) -> Result<Run> {
    let before = server.cpu()?;
    let run = load::run(server.address, requests, Pace::Flat)?;
    cost.add(&run, &[before], &[server.cpu()?]);
    Ok(run)
}

fn measure(scorer: &Scorer, requests: &[Request], pace: Pace, cost: &mut Cost) -> Result<Run> {
    /// Fewer leave too little behind them to be worth waiting for.
    const MANY: usize = 100;
    let before = scorer.cpu()?;
    let run = load::run(scorer.server.address, requests, pace)?;
    if requests.len() >= MANY {
        scorer.server.settle()?;
    }
    cost.add(&run, &before, &scorer.cpu()?);
    Ok(run)
}
