//! `kinesic score`.

use std::collections::HashMap;
use std::path::PathBuf;
use std::process::ExitCode;

use kinesic_detect::baseline::{Baseline, Context, Observation, Population, Standing, Weights};
use kinesic_detect::{Facts, Model, Verdict, judge};
use kinesic_lab::replay;
use kinesic_lab::trace::{Id, Trace};
use serde::Serialize;

use super::jsonl;
use crate::model;

#[derive(clap::Args)]
pub struct Args {
    /// Traces, one JSON object a line; `-` reads standard input
    file: PathBuf,
    /// A model to use in place of the built-in one
    #[arg(long, value_name = "FILE", env = "KINESIC_MODEL")]
    model: Option<PathBuf>,
}

#[derive(Serialize)]
struct Scored {
    id: Id,
    #[serde(flatten)]
    verdict: Verdict,
    /// How unlike its account's baseline the visit is. `None` with no baseline.
    takeover: Option<f64>,
    /// That baseline has seen too little for a scorer to act on it.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    learning: bool,
}

struct Scorer {
    model: Model,
    population: Population,
    baselines: HashMap<String, Baseline>,
}

pub fn run(args: Args) -> anyhow::Result<ExitCode> {
    let mut scorer = Scorer {
        model: model::load(args.model.as_deref())?,
        population: Population::shipped()?,
        baselines: HashMap::new(),
    };
    jsonl::map_traces(&args.file, |trace| scorer.score(trace))
}

impl Scorer {
    /// A visit is compared with the lines before it, and only then enrolled.
    fn score(&mut self, trace: Trace) -> anyhow::Result<Scored> {
        let visit = replay::records(&trace)?;
        let mut comparison = None;
        if let Some(account) = trace.account {
            let seen = Observation::new(&visit.records, &Context::default());
            comparison = (self.baselines.get(&account))
                .map(|baseline| baseline.compare(&seen, &self.population, &Weights::default()));
            if trace.enroll {
                let baseline = self.baselines.entry(account).or_default();
                baseline.learn(&seen, Standing::Confirmed, &self.population);
            }
        }
        Ok(Scored {
            id: trace.id,
            verdict: judge(&visit, &Facts::default(), &self.model),
            takeover: comparison.as_ref().map(|it| it.takeover),
            learning: comparison.is_some_and(|it| it.learning),
        })
    }
}
