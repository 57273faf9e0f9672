//! `kinesic eval`.

use std::io::{ErrorKind, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use kinesic_lab::eval::{self, Cohorts};
use kinesic_lab::train::Lessons;

use super::recordings::{Bar, Sources, reserve};
use crate::model;

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    sources: Sources,
    /// A model to measure in place of the built-in one
    #[arg(long, value_name = "FILE", env = "KINESIC_MODEL")]
    model: Option<PathBuf>,
    /// Where to write the HTML report
    #[arg(
        long,
        value_name = "FILE",
        env = "KINESIC_REPORT",
        default_value = "kinesic-eval.html"
    )]
    report: PathBuf,
    /// Generated bots of each family
    #[arg(long, env = "KINESIC_BOTS", default_value_t = 500, value_parser = clap::value_parser!(u16).range(..=20_000))]
    bots: u16,
    /// Also fit a model without each corpus and each bot family, and measure it on what it missed (slow)
    #[arg(long, env = "KINESIC_LEAVE_OUT")]
    leave_out: bool,
    /// Measure account baselines instead: how well they tell an owner from other people
    #[arg(long, env = "KINESIC_TAKEOVER")]
    takeover: bool,
}

pub fn run(args: Args) -> anyhow::Result<ExitCode> {
    if args.takeover {
        return super::takeover::eval(&args.sources);
    }
    let model = model::load(args.model.as_deref())?;
    let write = reserve(&args.report)?;
    let (bar, seed) = (Bar::new(), args.sources.seed);
    let cohorts = args.sources.read(&bar, |recordings| {
        Cohorts::gather(recordings, args.bots.into(), seed)
    })?;
    let mut tallies = eval::evaluate(&cohorts, &model, &bar);
    if args.leave_out {
        let lessons = args
            .sources
            .read(&bar, |recordings| Lessons::gather(recordings, seed))?;
        tallies.extend(eval::evaluate_left_out(&cohorts, &lessons, &model, &bar)?);
    }
    drop(bar);
    write(eval::report::render(&tallies, &model).as_bytes())?;
    match std::io::stdout().write_all(eval::table::render(&tallies).as_bytes()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => return Err(error.into()),
        _ => {}
    }
    if !tallies.iter().any(|tally| tally.section.is_people()) {
        eprintln!(
            "warning: no person was measured; give --corpus or traces of several people, a quarter of whom are held out"
        );
    }
    eprintln!(
        "Wrote the report on model {} to {}.",
        model.version(),
        args.report.display()
    );
    Ok(ExitCode::SUCCESS)
}
