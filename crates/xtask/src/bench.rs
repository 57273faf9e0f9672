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
    ("campaigns", || in_rust("kinesic-lab", "campaigns")),
    ("baseline", || in_rust("kinesic-lab", "baseline")),
    ("facts", facts),
    ("counters", || in_rust("kinesic-store", "counters")),
    ("assess", || in_rust("kinesic", "assess")),
    ("ledger", || in_rust("kinesic", "ledger")),
    ("events", || in_rust("kinesic", "events")),
    ("dashboard", || in_rust("kinesic", "dashboard")),
    ("week", week),
];

/// These load a running scorer, and take the flags of `crates/bench`.
const LOADS: [&str; 5] = ["ingest", "signups", "latency", "growth", "footprint"];

pub fn run(only: Option<&str>) -> Result<()> {
    let names = Vec::from_iter(BENCHMARKS.iter().map(|(name, _)| *name).chain(LOADS));
    ensure!(
        only.is_none_or(|name| names.contains(&name)),
        "the benchmarks are: {}",
        names.join(", ")
    );
    let mut failed = Vec::new();
    for name in names {
        if only.is_none_or(|only| only == name) {
            println!("\n== {name}");
            let listed = BENCHMARKS.iter().find(|(listed, _)| *listed == name);
            if let Err(error) = listed.map_or_else(|| load(name, &[]), |(_, run)| run()) {
                eprintln!("{error:#}");
                failed.push(name);
            }
        }
    }
    ensure!(failed.is_empty(), "failed: {}", failed.join(", "));
    Ok(())
}

pub fn load(name: &str, flags: &[&str]) -> Result<()> {
    let loads = LOADS.join(", ");
    ensure!(LOADS.contains(&name), "only these take flags: {loads}");
    crate::tools::require_node_modules()?;
    if flags.contains(&"--replica") {
        crate::tools::require_servers()?;
    }
    let packages = ["--package=kinesic", "--package=kinesic-bench"];
    shell::run(shell::command("cargo", &["build", "--release", "--locked"]).args(packages))?;
    let program = shell::target_dir().join("release/kinesic-bench");
    shell::run(shell::command(program, &[name]).args(flags))
}

fn facts() -> Result<()> {
    crate::tools::require_node_modules()?;
    in_rust("kinesic-intel", "facts")
}

fn week() -> Result<()> {
    let arguments = [
        "test",
        "--release",
        "--package",
        "kinesic-engine",
        "--test=engine",
    ];
    let chosen = ["week", "--", "--ignored", "--nocapture"];
    shell::run(shell::command("cargo", &arguments).args(chosen))
}

fn in_rust(package: &str, name: &str) -> Result<()> {
    let arguments = ["bench", "--package", package, "--bench", name];
    shell::run(&mut shell::command("cargo", &arguments))
}

fn in_browser(name: &str) -> Result<()> {
    shell::run(checks::node_with_scorer()?.arg(format!("tests/bench/{name}.ts")))
}
