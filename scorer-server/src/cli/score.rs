//! `kinesic score`.

use std::path::PathBuf;
use std::process::ExitCode;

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
}

pub fn run(args: Args) -> anyhow::Result<ExitCode> {
    let model = model::load(args.model.as_deref())?;
    jsonl::map_traces(&args.file, |trace| score(trace, &model))
}

fn score(trace: Trace, model: &Model) -> anyhow::Result<Scored> {
    let verdict = judge(&replay::records(&trace)?, &Facts::default(), model);
    Ok(Scored {
        id: trace.id,
        verdict,
        takeover: None,
    })
}
