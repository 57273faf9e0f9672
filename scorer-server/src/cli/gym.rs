//! `kinesic gym`: prints generated traces.

use std::io::{BufWriter, ErrorKind, Write};
use std::process::ExitCode;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use kinesic_lab::gym::Family;

#[derive(clap::Args)]
pub struct Args {
    /// A family to generate; repeat for several [default: every bot family]
    #[arg(long, env = "KINESIC_FAMILY", value_delimiter = ',', value_parser = family())]
    family: Vec<Family>,
    /// Traces of each family
    #[arg(long, env = "KINESIC_COUNT", default_value_t = 10)]
    count: usize,
    /// The same seed gives the same traces
    #[arg(long, env = "KINESIC_SEED", default_value_t = 1)]
    seed: u64,
}

pub fn run(args: Args) -> anyhow::Result<ExitCode> {
    match print(args) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => Err(error.into()),
        _ => Ok(ExitCode::SUCCESS),
    }
}

fn print(args: Args) -> std::io::Result<()> {
    let mut out = BufWriter::new(std::io::stdout().lock());
    let families = if args.family.is_empty() { Family::bots() } else { args.family };
    for family in families {
        for index in 0..args.count {
            serde_json::to_writer(&mut out, &family.generate(args.seed, index))?;
            out.write_all(b"\n")?;
        }
    }
    out.flush()
}

fn family() -> impl TypedValueParser<Value = Family> {
    let names = Family::all().into_iter().map(Family::name);
    PossibleValuesParser::new(names).try_map(|name| Family::from_name(&name).ok_or("unknown family"))
}
