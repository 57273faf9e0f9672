//! Loads a real scorer on loopback with signed visits. `cargo xtask bench` runs it, and
//! docs/performance.md gives the method. Linux only.

mod bare;
mod cost;
mod http;
mod ip_data;
mod load;
mod process;
mod rival;
mod rows;
mod scorer;
mod script;
mod traffic;
mod visit;
mod visitor;

use std::net::SocketAddr;
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use clap::{Args, Parser, value_parser};

/// The scorer's, so that the bare route has it too.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

#[derive(Parser)]
enum Benchmark {
    /// Batches, against a route that only verifies a signature
    Ingest(Options),
    /// Whole signups for a CPU second, against motion-attestation
    Signups(Options),
    /// The p99 of assessments, against the disk's sync
    Latency(Options),
    /// The same, with ten times the stored rows and live visits
    Growth(Options),
    /// Memory when idle, and with 100,000 live visits
    Footprint(Options),
    #[command(hide = true)]
    Bare { address: SocketAddr },
}

#[derive(Args)]
struct Options {
    /// Use PostgreSQL and Redis, started on loopback, in place of SQLite
    #[arg(long)]
    replica: bool,
    /// Percent of the usual number of visits
    #[arg(long, default_value_t = 100, value_parser = value_parser!(u16).range(1..=150))]
    size: u16,
    /// Assessments a second, in `latency` and `growth`
    #[arg(long, default_value_t = 2000, value_parser = value_parser!(u32).range(50..=100_000))]
    rate: u32,
    /// The program to measure [default: the `kinesic` beside this one]
    #[arg(long, value_name = "FILE")]
    scorer: Option<PathBuf>,
}

fn main() -> Result<()> {
    let met = match Benchmark::parse() {
        Benchmark::Ingest(options) => rows::ingest::run(&options)?,
        Benchmark::Signups(options) => rows::signups::run(&options)?,
        Benchmark::Latency(options) => rows::latency::against_disk(&options)?,
        Benchmark::Growth(options) => rows::latency::against_smaller(&options)?,
        Benchmark::Footprint(options) => rows::memory::run(&options)?,
        Benchmark::Bare { address } => {
            return Ok(actix_web::rt::System::new().block_on(bare::serve(address))?);
        }
    };
    ensure!(met, "a target was missed");
    Ok(())
}

impl Options {
    fn scaled(&self, usual: usize) -> usize {
        usual * usize::from(self.size) / 100
    }

    fn scorer(&self) -> Result<PathBuf> {
        Ok(match &self.scorer {
            Some(file) => std::path::absolute(file)?,
            None => std::env::current_exe()?.with_file_name("kinesic"),
        })
    }
}

fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}
