//! `kinesic gym`.

use std::convert::Infallible;
use std::process::ExitCode;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use kinesic_lab::gym::Family;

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
}

pub fn run(
    Args {
        family,
        count,
        seed,
    }: Args,
) -> anyhow::Result<ExitCode> {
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

fn family_parser() -> impl TypedValueParser<Value = Family> {
    PossibleValuesParser::new(Family::all().into_iter().map(Family::name))
        .try_map(|name| Family::from_name(&name).ok_or("no such family"))
}
