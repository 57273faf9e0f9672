//! `kinesic score`.

use std::path::PathBuf;
use std::process::ExitCode;

use kinesic_detect::Verdict;
use kinesic_detect::baseline::Population;
use kinesic_detect::campaigns::Campaign;
use kinesic_engine::offline::{self, Baselines};
use kinesic_lab::replay;
use kinesic_lab::sites::Sites;
use kinesic_lab::trace::Id;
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
    #[serde(skip_serializing_if = "Option::is_none")]
    campaign: Option<Campaign>,
}

pub fn run(args: Args) -> anyhow::Result<ExitCode> {
    let model = model::load(args.model.as_deref())?;
    let mut baselines = Baselines::new(Population::shipped()?);
    let mut sites = Sites::default();
    jsonl::map_traces(&args.file, |trace| {
        let visit = replay::records(&trace)?;
        let facts = sites.facts(&trace, &visit, &model)?;
        let comparison =
            (trace.account).and_then(|id| baselines.compare(&id, &visit, trace.enroll));
        Ok(Scored {
            id: trace.id,
            verdict: offline::judge(&visit, &facts, &model),
            takeover: comparison.as_ref().map(|it| it.takeover),
            learning: comparison.is_some_and(|it| it.learning),
            campaign: facts.campaign,
        })
    })
}
