//! `kinesic evidence verify`.

use std::fs::File;
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::{Context, anyhow, ensure};

use crate::evidence::KeySet;

const MAX_FILE_BYTES: u64 = 1 << 20;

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
    let read = |path: &Path| read(path).with_context(|| format!("cannot read {}", path.display()));
    let keys: KeySet = serde_json::from_str(&read(&jwks)?)
        .with_context(|| format!("{} is not a JSON Web Key Set", jwks.display()))?;
    let claims = (keys.verify(&read(&file)?))
        .with_context(|| format!("{} is not valid evidence", file.display()))?;
    eprintln!("The signature is valid.");
    writeln!(io::stdout(), "{claims:#}").context("cannot print the claims")?;
    Ok(ExitCode::SUCCESS)
}

fn read(path: &Path) -> anyhow::Result<String> {
    let source: Box<dyn Read> = match path == Path::new("-") {
        true => Box::new(io::stdin()),
        false => Box::new(File::open(path)?),
    };
    let mut bytes = Vec::new();
    let length = source.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes)?;
    ensure!(
        length as u64 <= MAX_FILE_BYTES,
        "it is over the limit of 1 MiB"
    );
    let text = kinesic_intel::decode_text(&bytes).map_err(|_| anyhow!("it is not text"))?;
    Ok(text.to_string())
}
