//! `kinesic score`.

use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::Context;
use kinesic_detect::{Facts, Model, Verdict, judge};
use kinesic_lab::replay;
use kinesic_lab::text::{Line, Lines};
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
    let lines = if args.file.as_os_str() == "-" {
        Lines::new(std::io::stdin()).context("cannot read standard input")?
    } else {
        Lines::open(&args.file).with_context(|| format!("cannot read {}", args.file.display()))?
    };
    let mut lines = lines.peekable();
    if lines.peek().is_none() {
        eprintln!("warning: the input holds no trace");
    }
    jsonl::print(lines.map(|line| {
        let Line { number, text } = line.map_err(|error| error.to_string())?;
        score(&text, &model).map_err(|cause| format!("line {number}: {cause}"))
    }))
}

fn score(line: &str, model: &Model) -> anyhow::Result<Scored> {
    let trace = Trace::from_line(line)?;
    let verdict = judge(&replay::records(&trace)?, &Facts::default(), model);
    Ok(Scored {
        id: trace.id,
        verdict,
        takeover: None,
    })
}
