//! `kinesic evidence verify`.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::Context;

use super::input;
use crate::evidence::KeySet;

#[derive(clap::Args)]
pub struct Args {
    #[command(subcommand)]
    action: Action,
}

#[derive(clap::Subcommand)]
enum Action {
    /// Check a document's signature offline, and print its claims
    Verify {
        /// The document, or - for standard input
        file: PathBuf,
        /// A saved copy of the scorer's /.well-known/jwks.json
        #[arg(long, value_name = "FILE", env = "KINESIC_JWKS")]
        jwks: PathBuf,
    },
}

pub fn run(args: Args) -> anyhow::Result<ExitCode> {
    let Action::Verify { file, jwks } = args.action;
    let read = |path: &Path| {
        input::read_text(path).with_context(|| format!("cannot read {}", path.display()))
    };
    let keys: KeySet = serde_json::from_str(&read(&jwks)?)
        .with_context(|| format!("{} is not a JSON Web Key Set", jwks.display()))?;
    let claims = (keys.verify(&read(&file)?))
        .with_context(|| format!("{} is not valid evidence", file.display()))?;
    eprintln!("The signature is valid.");
    writeln!(io::stdout(), "{claims:#}").context("cannot print the claims")?;
    Ok(ExitCode::SUCCESS)
}
