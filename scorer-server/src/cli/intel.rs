//! `kinesic intel update|status`.

use std::io::{self, Write};
use std::process::ExitCode;
use std::time::Duration;

use anyhow::{Context, ensure};
use clap::builder::FalseyValueParser;
use kinesic_intel::{DataFolder, Installed, Outcome};
use serde_json::{Value, json};

use crate::settings::{Flags, UpdateSettings};

#[derive(clap::Args)]
pub struct Args {
    #[command(subcommand)]
    action: Action,
}

#[derive(clap::Subcommand)]
enum Action {
    /// Download and check IP data; a running scorer takes it up by itself
    Update {
        /// Accept a download that shrank or lacks its last line end
        #[arg(long, env = "KINESIC_FORCE", value_parser = FalseyValueParser::new())]
        force: bool,
        #[command(flatten)]
        settings: Flags<UpdateSettings>,
    },
    /// Show the installed IP data, with its age and licence
    Status {
        /// Print JSON
        #[arg(long, env = "KINESIC_JSON", value_parser = FalseyValueParser::new())]
        json: bool,
        #[command(flatten)]
        folder: Flags<DataFolder>,
    },
}

pub fn run(args: Args) -> anyhow::Result<ExitCode> {
    match args.action {
        Action::Update { force, settings } => update(&settings.resolve()?, force)?,
        Action::Status { json, folder } => status(&folder.resolve()?, json)?,
    }
    Ok(ExitCode::SUCCESS)
}

fn update(settings: &UpdateSettings, force: bool) -> anyhow::Result<()> {
    let sources = settings.sources()?;
    let mut refused = Vec::new();
    let report = |name: &str, outcome: &Outcome| {
        // A closed pipe is no reason to abandon an update.
        let _ = writeln!(io::stdout(), "{name}: {outcome}");
        refused.extend(outcome.is_refused().then(|| name.to_owned()));
    };
    actix_web::rt::System::new().block_on(settings.folder.update(&sources, force, report))?;
    ensure!(
        refused.is_empty(),
        "refused {}; any earlier data of theirs stays in force",
        refused.join(", ")
    );
    Ok(())
}

fn status(folder: &DataFolder, json: bool) -> anyhow::Result<()> {
    let installed = folder.installed()?;
    let printed = match installed.as_slice() {
        _ if json => installed
            .iter()
            .map(describe)
            .collect::<Value>()
            .to_string(),
        [] => format!(
            "No IP data in {}. Get it with `kinesic intel update`.",
            folder.path().display()
        ),
        _ => table(&installed),
    };
    writeln!(io::stdout(), "{printed}").context("cannot print the result")
}

/// Without the source's URL, which may hold a licence key.
fn describe(installed: &Installed) -> Value {
    json!({
        "name": installed.source.name,
        "kind": installed.source.kind,
        "entries": installed.entries,
        "fetched": installed.fetched_at,
        "age_seconds": installed.age().as_secs(),
        "licence": installed.source.licence,
    })
}

fn table(installed: &[Installed]) -> String {
    let name_bytes = installed.iter().map(|one| one.source.name.len());
    let width = name_bytes.fold("NAME".len(), usize::max);
    let line = |[name, kind, entries, age, licence]: [&str; 5]| {
        format!("{name:width$}  {kind:7}  {entries:>8}  {age:>7}  {licence}")
    };
    let mut lines = vec![line(["NAME", "KIND", "ENTRIES", "AGE", "LICENCE"])];
    lines.extend(installed.iter().map(|one| {
        line([
            &one.source.name,
            &one.source.kind.to_string(),
            &one.entries.to_string(),
            &age(one.age()),
            one.source.licence.as_deref().unwrap_or("not stated"),
        ])
    }));
    lines.join("\n")
}

fn age(age: Duration) -> String {
    match age.as_secs() / 60 {
        minutes @ ..120 => format!("{minutes} min"),
        minutes @ ..2880 => format!("{} h", minutes / 60),
        minutes => format!("{} days", minutes / 1440),
    }
}
