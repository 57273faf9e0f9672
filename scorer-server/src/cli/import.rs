//! `kinesic import`.

use std::path::PathBuf;
use std::process::ExitCode;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use kinesic_lab::import::Corpus;

use super::jsonl;

#[derive(clap::Args)]
pub struct Args {
    /// Whose format the files are in
    #[arg(value_parser = corpus_parser())]
    corpus: Corpus,
    /// The unpacked folder, or one file of it
    path: PathBuf,
}

pub fn run(args: Args) -> anyhow::Result<ExitCode> {
    jsonl::print(args.corpus.traces(&args.path))
}

fn corpus_parser() -> impl TypedValueParser<Value = Corpus> {
    PossibleValuesParser::new(Corpus::ALL.map(Corpus::name))
        .try_map(|name| Corpus::from_name(&name).ok_or("no such corpus"))
}
