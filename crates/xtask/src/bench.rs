//! The benchmarks. Each prints its figures, and fails if one misses its target.

use anyhow::{Result, ensure};

use crate::{bundle, checks, shell};

type Benchmark = (&'static str, fn() -> Result<()>);

const BENCHMARKS: &[Benchmark] = &[
    ("size", bundle::report_committed_size),
    ("traffic", || in_browser("traffic")),
    ("handlers", || in_browser("handlers")),
    ("throttled", || in_browser("throttled")),
    ("memory", || in_browser("memory")),
    ("work", || in_browser("work")),
    ("scoring", || in_rust("kinesic-lab", "scoring")),
    ("baseline", || in_rust("kinesic-lab", "baseline")),
    ("facts", facts),
    ("counters", || in_rust("kinesic-store", "counters")),
    ("assess", || in_rust("kinesic", "assess")),
    ("ledger", || in_rust("kinesic", "ledger")),
    ("events", || in_rust("kinesic", "events")),
    ("reviews", || in_rust("kinesic", "reviews")),
    ("week", week),
];

pub fn run(only: Option<&str>) -> Result<()> {
    let names: Vec<&str> = BENCHMARKS.iter().map(|(name, _)| *name).collect();
    ensure!(
        only.is_none_or(|name| names.contains(&name)),
        "the benchmarks are: {}",
        names.join(", ")
    );
    let mut failed = Vec::new();
    for (name, benchmark) in BENCHMARKS {
        if only.is_none_or(|only| only == *name) {
            println!("\n== {name}");
            if let Err(error) = benchmark() {
                eprintln!("{error:#}");
                failed.push(*name);
            }
        }
    }
    ensure!(failed.is_empty(), "failed: {}", failed.join(", "));
    Ok(())
}

fn facts() -> Result<()> {
    crate::tools::require_node_modules()?;
    in_rust("kinesic-intel", "facts")
}

fn week() -> Result<()> {
    let arguments = ["test", "--release", "--package", "kinesic", "--lib"];
    let chosen = ["simulation", "--", "--ignored", "--nocapture"];
    shell::run(shell::command("cargo", &arguments).args(chosen))
}

fn in_rust(package: &str, name: &str) -> Result<()> {
    let arguments = ["bench", "--package", package, "--bench", name];
    shell::run(&mut shell::command("cargo", &arguments))
}

fn in_browser(name: &str) -> Result<()> {
    shell::run(checks::node_with_scorer()?.arg(format!("tests/bench/{name}.ts")))
}
