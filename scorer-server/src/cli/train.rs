//! `kinesic train`.

use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::ensure;
use clap::builder::FalseyValueParser;
use kinesic_lab::train::{self, Lessons};

use super::model::adapt;
use super::recordings::{Bar, Sources, reserve};
use crate::settings::{Flags, TrainSettings};

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    sources: Sources,
    /// Where to write the model [default: kinesic.model; with --database, only the database]
    #[arg(long, value_name = "FILE", env = "KINESIC_OUT")]
    out: Option<PathBuf>,
    /// Fit the population behind account baselines instead, and write it to FILE
    #[arg(long, value_name = "FILE", env = "KINESIC_POPULATION_OUT")]
    population_out: Option<PathBuf>,
    /// The site whose labels to learn from; needed if there are several
    #[arg(long, env = "KINESIC_SITE", help_heading = FROM_LABELS)]
    site: Option<String>,
    /// Print JSON
    #[arg(long, env = "KINESIC_JSON", value_parser = FalseyValueParser::new(), help_heading = FROM_LABELS)]
    json: bool,
    #[command(flatten, next_help_heading = FROM_LABELS)]
    settings: Flags<TrainSettings>,
}

const FROM_LABELS: &str = "With --database, to adjust a site's model to its labels";

impl Args {
    /// A database that only the environment names gives way to any traces.
    fn is_from_labels(&self) -> bool {
        let is_configured = self.settings.has("database") || self.settings.has("config");
        self.settings.has_flag("database")
            || (is_configured && self.sources.is_empty() && self.population_out.is_none())
    }
}

pub fn run(args: Args) -> anyhow::Result<ExitCode> {
    if args.is_from_labels() {
        ensure!(
            !args.sources.is_explicit() && args.population_out.is_none(),
            "train on a database's labels or on traces, not both"
        );
        let (settings, out) = (args.settings.resolve()?, args.out.as_deref());
        return adapt::run(settings, args.site, out, args.sources.seed)?.print(args.json);
    }
    if let Some(out) = &args.population_out {
        return super::takeover::train(&args.sources, out);
    }
    let out = args.out.unwrap_or_else(|| "kinesic.model".into());
    let write = reserve(&out)?;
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
        out.display(),
        bytes.len() / 1000
    );
    Ok(ExitCode::SUCCESS)
}
