//! `kinesic train`.

use std::path::PathBuf;
use std::process::ExitCode;

use kinesic_lab::train::{self, Lessons};

use super::recordings::{Bar, Sources, reserve};

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    sources: Sources,
    /// Where to write the model
    #[arg(
        long,
        value_name = "FILE",
        env = "KINESIC_OUT",
        default_value = "kinesic.model"
    )]
    out: PathBuf,
    /// Fit the population behind account baselines instead, and write it to FILE
    #[arg(long, value_name = "FILE", env = "KINESIC_POPULATION_OUT")]
    population_out: Option<PathBuf>,
}

pub fn run(args: Args) -> anyhow::Result<ExitCode> {
    if let Some(out) = &args.population_out {
        return super::takeover::train(&args.sources, out);
    }
    let write = reserve(&args.out)?;
    let bar = Bar::new();
    let lessons = args.sources.read(&bar, |recordings| {
        Lessons::gather(recordings, args.sources.seed)
    })?;
    let fitted = train::fit(&lessons, &bar)?;
    drop(bar);
    let bytes = fitted.model.parameters().to_bytes();
    write(&bytes)?;
    eprintln!("Log loss on unseen people; the lower of each pair was kept:");
    for part in &fitted.comparisons {
        eprintln!(
            "  {:9} logistic regression {:.3}, boosted trees {:.3}",
            part.name, part.logistic_loss, part.boosted_loss
        );
    }
    eprintln!(
        "Wrote model {} to {} ({} KB).",
        fitted.model.version(),
        args.out.display(),
        bytes.len() / 1000
    );
    Ok(ExitCode::SUCCESS)
}
