//! `kinesic gym`.

use std::convert::Infallible;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use kinesic_lab::gym::Family;
use kinesic_lab::gym::copies::Disguise;
use kinesic_lab::rng::SeededRng;

use super::jsonl;

#[derive(clap::Args)]
pub struct Args {
    /// A family to generate; repeat for several [default: every bot family]
    #[arg(long, env = "KINESIC_FAMILY", value_delimiter = ',', value_parser = family_parser())]
    family: Vec<Family>,
    /// Traces of each family
    #[arg(long, env = "KINESIC_COUNT", default_value_t = 10)]
    count: usize,
    /// The same seed gives the same traces
    #[arg(long, env = "KINESIC_SEED", default_value_t = 1)]
    seed: u64,
    /// Print a shifted, scaled and jittered copy of each of these traces; `-` reads standard input
    #[arg(long, value_name = "FILE", env = "KINESIC_COPIES_OF", conflicts_with_all = ["family", "count"])]
    copies_of: Option<PathBuf>,
}

pub fn run(
    Args {
        family,
        count,
        seed,
        copies_of,
    }: Args,
) -> anyhow::Result<ExitCode> {
    if let Some(file) = copies_of {
        return print_copies(&file, seed);
    }
    let families = if family.is_empty() {
        Family::bots()
    } else {
        family
    };
    let traces = |family: Family| (0..count).map(move |index| family.generate(seed, index));
    jsonl::print(
        families
            .into_iter()
            .flat_map(traces)
            .map(Ok::<_, Infallible>),
    )
}

fn print_copies(file: &Path, seed: u64) -> anyhow::Result<ExitCode> {
    jsonl::map_traces(file, |trace| {
        let rng = &mut SeededRng::new(seed, &trace.id.to_string());
        Ok(Disguise::Jittered.apply(&trace, rng))
    })
}

fn family_parser() -> impl TypedValueParser<Value = Family> {
    PossibleValuesParser::new(Family::all().into_iter().map(Family::name))
        .try_map(|name| Family::from_name(&name).ok_or("no such family"))
}
